"""Searching and paging."""

import re

import pytest
from django.core.management import call_command
from django.db import connection, transaction

from metrology.register.models import Asset, Lot
from metrology.runs.models import Run
from metrology.web import listing, paging
from metrology.web.listing import searched
from metrology.web.search import index
from tests.laboratory import DAY, text

NAMES = ["Łódź 7", "ŁÓDŹ-8", "Lodz", "Οδός", "ТЕРМОМЕТР", "ᲗᲑᲘᲚᲘᲡᲘ", '5% a_b "x" [é]*\\', "温度计 3"]
FOUND = {
    "łódź": "Łódź 7|ŁÓDŹ-8",
    "ÓD": "Łódź 7|ŁÓDŹ-8",
    "8 łÓdŹ": "ŁÓDŹ-8",
    "ODZ": "Lodz",
    "ΟΔΌΣ": "Οδός",
    "метр": "ТЕРМОМЕТР",
    "თბილისი": "ᲗᲑᲘᲚᲘᲡᲘ",
    "温度计": "温度计 3",
    "度计": "温度计 3",
    "DZ": "Lodz",
    "q": "Lodz",
    "3": "温度计 3",
    **dict.fromkeys(["%", "_", '"X"', "[É]*\\", "a_b\x00"], NAMES[6]),
    **dict.fromkeys(["łódź lodz", "l_dz", "l.dz", "ł*ź", "ł?dź", "NOT", "(od"], ""),
}


def names(records, words):
    return {str(one) for one in searched(records, words)}


@pytest.mark.parametrize("way", ["few candidates", "many candidates", "no index"])
def test_a_search_finds_parts_of_words_in_any_case_and_script(db, monkeypatch, way):
    for name in NAMES:
        Asset.objects.create(name=name, kind="sensor", location="Hall Q" * (name == "Lodz"))
    if way == "many candidates":
        monkeypatch.setattr(listing, "MAX_CANDIDATES", 1)
    elif way == "no index":
        index.remove()
    assert (index.candidates("register.asset", ["lodz"], 9) is None) == (way == "no index")
    for words, expected in FOUND.items():
        assert names(Asset.objects, words) == set(filter(None, expected.split("|"))), words


def test_the_index_follows_changes_raw_rows_and_its_own_loss(lab):
    run = Run.objects.create(
        method="formula", work_date=DAY, item=lab.asset("Alpha"), recorded_by=lab.technician.user
    )
    run.item.name = "Bravo"
    run.item.save()
    assert names(Run.objects, "bravo techn formula") == {str(run)}
    assert index.candidates("runs.run", ["alpha"], 9) == []

    # As a restore may: by plain SQL, and a row before the one that it names.
    with transaction.atomic(), connection.cursor() as cursor:
        for model, changed in ((Run, {"item_id": 900}), (Asset, {"name": "'Charlie'"})):
            columns = [field.column for field in model._meta.concrete_fields]
            values = ", ".join(str((changed | {"id": 900}).get(one, f'"{one}"')) for one in columns)
            table, quoted = model._meta.db_table, ", ".join(f'"{one}"' for one in columns)
            cursor.execute(f"INSERT INTO {table} ({quoted}) SELECT {values} FROM {table}")
    assert index.candidates("runs.run", ["charlie"], 9) == [900]

    index.remove()
    run.customer = "Delta"
    run.save()
    assert names(Run.objects, "delta") == {str(run)}
    call_command("migrate", verbosity=0)
    assert index.candidates("runs.run", ["delta"], 9) == [run.pk]


@pytest.mark.parametrize("order", [["code"], ["-pk"], ["supplier", "-code"], ["expires"], ["-expires"]])
def test_pages_hold_each_record_once_in_both_directions(db, monkeypatch, order):
    monkeypatch.setattr(paging, "PAGE_SIZE", 3)
    for n in range(9):
        Lot.objects.create(
            code=f"L{n * 4 % 9}", supplier="AB"[n % 2], expires=f"203{n % 2}-01-01" if n % 3 else None
        )
    expected = list(Lot.objects.order_by("pk"))
    for key in reversed(order):
        expected.sort(
            key=lambda lot, key=key: str(getattr(lot, key.lstrip("-"))).zfill(3), reverse=key[0] == "-"
        )
    lots = Lot.objects.order_by(*order)
    forward, backward = [paging.paged(lots)], [paging.paged(lots, before="end")]
    while forward[-1].after:
        forward.append(paging.paged(lots, after=str(forward[-1].after)))
    while backward[-1].before:
        backward.append(paging.paged(lots, before=str(backward[-1].before)))
    assert forward == backward[::-1]
    assert [lot.pk for page in forward for lot in page] == [lot.pk for lot in expected]


def test_the_links_between_pages_keep_the_search(lab, monkeypatch):
    monkeypatch.setattr(paging, "PAGE_SIZE", 2)
    for name in ("Ball 1", "Ball 2", "Ball 3", "Bath", "Ball 4", "Ball 5"):
        Asset.objects.create(name=name, kind="sensor")
    page = lab.auditor.open("/assets/?q=ball")
    for link, shown in (("Next", "34"), ("Last", "45"), ("Previous", "23"), ("First", "12")):
        page = lab.auditor.open("/assets/?" + re.search(rf'\?([^"]*)">{link}<', text(page))[1])
        assert "".join(re.findall(r">Ba\w+ ?(\d?)<", page.text)) == shown
    for nonsense in ("after=x", "before=-1", "after=99999", f"before={'9' * 30}", "after=²"):
        assert "Ball 1" in lab.auditor.open(f"/assets/?{nonsense}").text
