"""Fields that pick one of more records than a page can list."""

import re

from metrology.web import offers
from tests.laboratory import errors, text


def test_a_record_that_is_not_listed_is_found_taken_and_shown_again(lab, monkeypatch):
    typed = lab.calibration_form()
    bath, *_ = (lab.asset(f"Bath {n}", "bath") for n in range(3))
    for n in range(2):
        lab.asset(f"Newer ball {n}")
    address = "/runs/new/hot-ball/calibration/"
    assert "data-search" not in lab.technician.open(address).text

    monkeypatch.setattr(offers, "MAX_LISTED", 2)
    monkeypatch.setattr(offers, "NEWEST", 1)
    page = text(lab.technician.open(address))
    assert "Newer ball 1" in page
    assert not re.search(">Ball<|EW-0:|Bath 0", page)
    search = re.search(r'name="item"[^>]*data-search="([^"]+)"', page)[1]
    assert [name for _, name in lab.technician.open(f"{search}&q=BA").json()["choices"]] == [
        "Newer ball 1",
        "Newer ball 0",
        "Ball",
    ]

    for wrong in ({"item": bath.pk}, {"conditions-standards": typed["item"]}, {"references-0-lot": "9" * 30}):
        assert "Select a valid choice" in errors(lab.technician.send(address, typed | wrong))
    run = lab.calibration({"conditions-standards": bath.pk})
    entries = run.entries
    assert (run.item_id, entries["standards"]) == (typed["item"], [bath.pk])
    lab.technician.send(f"/runs/{run.pk}/edit/", {"reason": "Nothing is touched."})
    run.refresh_from_db()
    assert (run.revision, run.item_id, run.entries) == (2, typed["item"], entries)
