"""Faults that users of similar products met, each through the API."""

import hashlib
import io
from datetime import UTC, datetime

import time_machine
from lxml import etree
from openpyxl import load_workbook
from pypdf import PdfReader

from tests.calling import Caller, formula
from tests.laboratory import DAY, PASSWORD, Person, text


def printed(api, certificate):
    pdf = api.auditor.download(f"certificates/{certificate['number']}/pdf/")
    return " ".join(" ".join(page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages).split())


def value_of(api, run):
    return api.auditor.get(f"results/{run['result']}/")["values"][0]


def test_an_uncertainty_is_never_stored_as_it_is_shown(api):
    run = api.technician.record(**formula())
    api.technician.patch(
        f"runs/{run['id']}/", version=run["version"], entries=run["entries"], reason="Reopened"
    )
    run = api.technician.get(f"runs/{run['id']}/")
    assert run["entries"]["own_inputs"][0]["value"] == {"value": 0.6065, "u": 0.002649}
    assert value_of(api, run)["u"] == 0.002649
    assert "0.6065 0.0053" in printed(api, api.certify(run))


def test_a_decimal_comma_is_a_decimal_mark_and_two_marks_are_refused(api):
    assert (
        value_of(api, api.technician.record(**formula({"value": "0,6065", "u": "0,002"})))["value"] == 0.6065
    )
    status, _, places = api.technician.refused("runs/", **formula({"value": "1,2.3", "u": 0.1}))
    assert (status, places) == (400, ["entries.own_inputs.0.value"])


def test_a_due_date_is_the_laboratorys_and_counts_from_the_calibration(api):
    meter = api.technician.post("assets/", name="Meter", kind="meter", interval=12)["id"]
    outside = {"asset": meter, "laboratory": "An institute", "number": "N-1"}
    api.technician.post("outside-calibrations/", **outside, dated="2025-01-22")
    for hour, minute, badge in ((2, 30, "due"), (5, 0, "overdue")):  # in Toronto
        with time_machine.travel(datetime(2026, 1, 23, hour, minute, tzinfo=UTC)):
            assert api.technician.get("me/agenda/")[-1]["items"][0]["badge"] == badge
    api.technician.post("outside-calibrations/", **outside, dated="2026-06-10")
    assert api.auditor.get(f"assets/{meter}/")["due"] == "2027-06-10"


def test_text_stays_as_it_was_sent(lab, api):
    customer, remarks = "Měřicí ústav Łódź, R&D Labs", "λ, H₂O, W·m⁻¹·K⁻¹; 20 <T <25, <b>dry"
    run = api.technician.record(**formula(customer=customer, remarks=remarks))
    certificate = api.certify(run)
    dcc = etree.fromstring(api.auditor.download(f"certificates/{certificate['number']}/dcc/"))
    for shown in (
        printed(api, certificate),
        "".join(dcc.itertext()),
        text(lab.auditor.open(f"/runs/{run['id']}/")),
    ):
        assert customer in shown
        assert remarks in shown

    unprintable = api.technician.record(**formula(customer="計量"))
    api.technician.post(f"runs/{unprintable['id']}/submit/")
    approval = {"seen": api.manager.get(f"runs/{unprintable['id']}/review/")["seen"], "password": PASSWORD}
    assert "U+8A08" in api.manager.refused(f"runs/{unprintable['id']}/approve/", **approval)[1]


def test_a_formula_in_a_name_is_text_in_a_spreadsheet(api):
    meter = api.technician.post("assets/", name="Meter", kind="meter")["id"]
    stated = formula(customer="=1+1")
    stated["entries"]["standards"] = [meter]
    api.technician.record(**stated)
    nonconformity = api.manager.post("nonconformities/", asset=meter, finding="Dropped")
    sheet = load_workbook(
        io.BytesIO(api.auditor.download(f"nonconformities/{nonconformity['id']}/workbook/"))
    ).active
    assert (sheet["E2"].value, sheet["E2"].data_type) == ("=1+1", "s")


def test_a_withdrawn_number_is_not_used_again(api):
    first, second = (api.certify(api.technician.record(**formula())) for _ in range(2))
    route = f"certificates/{second['number']}/withdraw/"
    assert api.manager.refused(route, reason="Wrong sample", password="guess")[0] == 409
    assert api.auditor.list("audit/")[0]["action"] == "gave a wrong password"
    api.manager.post(route, reason="Wrong sample", password=PASSWORD)
    assert api.certify(api.technician.record(**formula()))["sequence"] == 3
    assert [one["sequence"] for one in api.auditor.list("certificates/?status=issued")] == [
        3,
        first["sequence"],
    ]


def test_nobody_approves_their_own_work_or_without_the_role_or_the_password(api):
    both = Caller(Person("both", "technician", "quality_manager"))
    nearly = Caller(Person("nearly", "technician", "auditor", "administrator"))
    recorded, edited = both.record(**formula()), api.technician.record(**formula())
    both.patch(f"runs/{edited['id']}/", version=edited["version"], remarks="Edited", reason="A remark")
    for run in (recorded, edited):
        api.technician.post(f"runs/{run['id']}/submit/")
        route, seen = f"runs/{run['id']}/approve/", both.get(f"runs/{run['id']}/review/")["seen"]
        assert "another quality manager" in both.refused(route, seen=seen, password=PASSWORD)[1]
        assert nearly.refused(route, seen=seen, password=PASSWORD)[0] == 403
        assert api.manager.refused(route, seen=seen)[2] == ["password"]
        assert "password is wrong" in api.manager.refused(route, seen=seen, password="guess")[1]
        assert "has changed" in api.manager.refused(route, seen="1:other", password=PASSWORD)[1]
        assert api.auditor.get(f"runs/{run['id']}/")["state"] == "submitted"
    assert api.auditor.list("certificates/") == []


def test_nothing_changes_after_the_approval(api):
    run = api.technician.record(**formula())
    certificate, route = api.certify(run), f"runs/{run['id']}/"
    before = api.auditor.get(route)
    other = formula({"value": 0.7, "u": 0.1})["entries"]
    assert (
        api.technician.refused(route, "patch", version=run["version"], entries=other, reason="Late")[0] == 409
    )
    assert api.technician.refused(f"{route}evaluate/")[0] == 409
    assert api.technician.refused(f"{route}abandon/", reason="Late")[0] == 409
    api.technician.upload(f"{certificate['number']}.pdf", b"another file of that name")
    pdf = api.auditor.download(f"certificates/{certificate['number']}/pdf/")
    assert (hashlib.sha256(pdf).hexdigest(), api.auditor.get(route)) == (certificate["pdf_sha256"], before)


def test_an_expired_lot_is_shown_and_blocks_only_later_work(lab, api):
    calibration = lab.calibration()
    number = lab.issue(calibration).number
    run = api.technician.get(f"runs/{calibration.pk}/")
    lot = api.technician.get(f"lots/{run['entries']['references'][1]['lot']}/")
    api.technician.patch(f"lots/{lot['id']}/", version=lot["version"], reason="Its label", expires=DAY)
    again = {key: run[key] for key in ("method", "purpose", "item", "entries")}
    status, detail, places = api.technician.refused("runs/", **again, work_date="2026-03-11")
    assert (status, f"expired on {DAY}" in detail, places) == (400, True, ["entries.references.1.lot"])
    assert api.auditor.get(f"certificates/{number}/")["status"] == "issued"
    assert not any(step["lapse"] for step in api.auditor.get(f"certificates/{number}/chain/"))


def test_columns_are_found_by_their_headings(api):
    files = (b"Time (ms),Signal (V)\n1,0.5\n2,0.4\n3,0.3\n", b"Signal (V),Time (ms)\n0.5,1\n0.4,2\n0.3,3\n")
    for data in files:
        found = api.technician.post(f"files/{api.technician.upload('trace.csv', data)}/read/", kind="trace")
        assert found["columns"] == {"time": [0.001, 0.002, 0.003], "value": [0.5, 0.4, 0.3]}
