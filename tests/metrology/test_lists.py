"""Every list has a search, filters, an order, pages and an export."""

import io
import re

from openpyxl import load_workbook

from metrology.quality.models import ControlChart, Nonconformity
from metrology.register.models import Asset, Capability, Lot
from tests.laboratory import DAY, Form, Person, text

LISTS = [
    "/runs/",
    "/review/",
    "/certificates/",
    "/assets/",
    "/lots/",
    "/people/",
    "/audit/",
    "/quality/nonconformities/",
    "/quality/charts/",
    "/quality/proficiency/",
    "/quality/capabilities/",
]


def exported(person, address):
    sheet = load_workbook(io.BytesIO(person.open(f"{address}&export=xlsx").getvalue())).active
    headings, *rows = sheet.values
    return [dict(zip(headings, row, strict=True)) for row in rows], sheet


def test_each_list_takes_each_of_its_orders_and_filters_and_exports(lab):
    run, everyone = lab.issue(lab.formula()).run, Person("all", "quality_manager", "administrator")
    lab.submit(lab.formula())
    used = {"asset": lab.asset(), "lot": lab.lot("EW-25", 25)}
    watched = {"method": "hot-ball", "quantity": "conductivity"}
    ControlChart.objects.create(**used, **watched, temperature=20, centre=0.3, s=0.01, begun=DAY)
    Capability.objects.create(**watched, U=0.01)
    Nonconformity.objects.create(lot=used["lot"], raised_by=everyone.user)
    run.result.rounds.create(sample="A", quantity="y", assigned={"value": 0.6, "u": 0.01})

    for address in LISTS:
        page = everyone.open(address).text
        orders = re.findall(r'<th[^>]*><a href="\?(sort=[-\w]+)', page)
        filters = re.findall(r'<select name="(\w+)".*?<option value="([^"]+)', page, re.S)
        assert (bool(orders), bool(filters), "q" in Form(page).data) == (True, True, True), address
        for query in (*orders, *map("=".join, filters), "sort=--x&after=1"):
            assert everyone.open(f"{address}?{query}").status_code == 200, (address, query)
        assert exported(everyone, f"{address}?q=")[0], address
        assert re.search("Nothing matches|No entry matches", text(everyone.open(f"{address}?q=zebra"))), (
            address
        )
    assert exported(everyone, "/quality/charts/?q=")[0][0]["Unit"] == "W/(m K)"


def test_pages_and_export_hold_the_same_rows_in_the_chosen_order(lab, monkeypatch):
    monkeypatch.setattr("metrology.web.paging.PAGE_SIZE", 2)
    for name, serial in zip("ABCDEF", ("2", "1", "2", "=1+1", "2", "0"), strict=True):
        Asset.objects.create(name=f"Meter {name}", serial=serial, kind="bath" if name == "F" else "meter")
    address, names = "?sort=-serial&kind=meter", []
    rows, sheet = exported(lab.auditor, f"/assets/{address}")
    while address:
        page = text(lab.auditor.open(f"/assets/{address}"))
        names += re.findall(r">(Meter \w)<", page)
        address = "".join(re.findall(r'href="([^"]+)">Next', page))
    assert names == [row["Name"] for row in rows]
    assert [name[-1] for name in names if name != "Meter D"] == list("ECAB")  # collations differ on "="
    assert {cell.data_type for cell in sheet["E"]} == {"s"}


def test_an_export_that_is_too_long_is_refused_and_not_cut_short(lab, monkeypatch):
    monkeypatch.setattr("metrology.web.lists.MAX_EXPORTED", 2)
    for code in "ABC":
        Lot.objects.create(code=code, liquid="toluene" if code == "C" else "water")
    assert "Narrow the list" in text(lab.auditor.open("/lots/?export=xlsx"))
    assert len(exported(lab.auditor, "/lots/?liquid=water")[0]) == 2
