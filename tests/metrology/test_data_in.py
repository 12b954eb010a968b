"""Previews, directions and imports, through the pages and the command."""

import io
import json
from datetime import date

import openpyxl
import pytest
from pytest import approx

from metrology.audit.models import Entry
from metrology.cli import main
from metrology.register.models import Asset, Lot, RawFile, ReferenceValue
from tests.laboratory import Form, errors, text, upload

UNCLEAR = b"A,B,C\n1,15.1,15.0\n2,20.1,20.0\n3,25.2,25.0\n4,30.2,30.0\n"
DIRECTED = {"indication-column": 2, "indication-unit": "°C", "reference-column": 3, "reference-unit": "°C"}


def preview(lab, **typed):
    return lab.technician.client.post("/files/preview/", {"field": "f", "layout": "points"} | typed)


def test_a_preview_says_what_is_unclear_and_shows_the_directed_reading(lab):
    assert "no column is headed Indication" in errors(preview(lab, **{"f-new": upload("a.csv", UNCLEAR)}))
    pk = RawFile.objects.get().pk
    page = preview(lab, f=pk, **{f"f-{pk}-{key}": value for key, value in DIRECTED.items()})
    assert "4 rows: indication in °C, reference in °C" in text(page)
    assert "data:image/svg+xml" in text(page)
    assert Form(page.text).data[f"f-{pk}-reference-column"] == ["3"]


def test_directions_are_stored_go_into_the_case_and_survive_a_change(lab):
    typed = {f"calibration-points-typed-{key}": value for key, value in DIRECTED.items()}
    typed |= {"item": lab.asset().pk, "calibration-points-typed": UNCLEAR.decode().replace(",", "\t")}
    run = lab.record("comparison/calibration", typed)
    lab.technician.send(f"/runs/{run.pk}/edit/", {"remarks": "Again", "reason": "A remark"})
    run.refresh_from_db()
    assert run.result.number == 2
    assert run.result.case["calibration"]["points"][0]["take"]["reference"] == {"column": 3, "unit": "°C"}
    assert "As directed, the reference is column 3" in text(lab.manager.open(f"/runs/{run.pk}/"))


def test_the_read_command(tmp_path, capsys):
    (file := tmp_path / "a.csv").write_bytes(b"t,a,b\n1,5.5,20\n2,5.5,30\n")
    arguments = ["read", str(file), "--kind", "trace"]
    assert main(arguments) == 2
    assert "no column is headed Time" in capsys.readouterr().err
    assert main([*arguments, "--take", "time=1:ms", "--take", "value=-3:mV", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["columns"] == {"time": [0.001, 0.002], "value": [-0.02, -0.03]}
    assert main([*arguments, "--take", "time=1:ms"]) == 0
    assert "column 2, a" in capsys.readouterr().out


def imported(lab, kind, data, name="list.csv", **typed):
    page = lab.technician.send(f"/{kind}/import/", {"file-new": upload(name, data), **typed})
    if "seen" not in page.context or errors(page):
        return page
    assert not Entry.objects.filter(reason=f"Imported from {name}").exists()
    return lab.technician.send(page, {"import": page.context["seen"]})


def test_assets_from_a_workbook(lab):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in (
        ["Our list"],
        ["Serial no.", "Name", "Type", "Colour"],
        [12345, "Pt100 Ł", "thermometer", "red"],
    ):
        book.active.append(row)
    book.save(file)
    imported(lab, "assets", file.getvalue(), "list.xlsx")
    assert list(Asset.objects.values_list("name", "serial", "kind")) == [("Pt100 Ł", "12345", "thermometer")]


def test_a_workbooks_cells_count_as_they_are_shown(lab):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in (["Lot", "Liquid", "Water content (%)", "Valid through"], [7, "Ethanol in water", 0.255]):
        book.active.append(row)
    book.active["A2"].number_format, book.active["C2"].number_format = "000", "0.0%"
    book.save(file)
    imported(lab, "lots", file.getvalue(), "first.xlsx")
    assert list(Lot.objects.values_list("code", "water_content")) == [("007", 25.5)]
    book.active["D2"] = "#REF!"
    book.save(file := io.BytesIO())
    assert "line 2 holds a spreadsheet's error" in errors(imported(lab, "lots", file.getvalue(), "a.xlsx"))


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ("25.53,,25.5,25.56", "either titrations alone"),
        ("25.53,2,,", "either titrations"),
        (",,25,51", "differ by"),
    ],
)
def test_karl_fischer_values_that_may_mean_two_things(lab, cells, message):
    lab.lot("A", 25)
    data = f"Lot,Date,Source,Water content (%),k,Titration 1 (%),Titration 2 (%)\nA,2026-03-04,R,{cells}"
    assert message in text(imported(lab, "values", data.encode()))


def test_one_bad_row_stops_all_and_each_error_has_its_line(lab):
    data = b"Name,Kind,Interval\nA,Bath,12\nA,Bath,12\nB,Kettle,12\nC,Meter,soon\n"
    page = imported(lab, "assets", data)
    page = lab.technician.send(page, {"import": page.context["seen"]})
    faults = {line: " ".join(own) for line, _, own in page.context["outcome"].rows}
    assert (faults[2], Asset.objects.count()) == ("", 0)
    assert "already exists" in faults[3]
    assert "'Kettle' is none of" in faults[4]
    assert "whole number" in faults[5]


@pytest.mark.parametrize(("order", "opened"), [("day", date(2026, 4, 3)), ("month", date(2026, 3, 4))])
def test_an_encoding_and_an_order_of_dates_are_asked_for(lab, order, opened):
    data = "Lot;Liquid;Water content (%);Supplier;Opened\nEW;ethanol in water;25,5;Łódź;3/4/2026\n".encode(
        "cp1250"
    )
    assert "choose its encoding" in errors(imported(lab, "lots", data))
    assert "may be 2026-04-03 or 2026-03-04" in text(imported(lab, "lots", data, legacy="cp1250"))
    imported(lab, "lots", data, legacy="cp1250", date_order=order)
    assert list(Lot.objects.values_list("supplier", "water_content", "opened")) == [("Łódź", 25.5, opened)]


def test_karl_fischer_values_as_the_example_has_them(lab):
    lab.lot("EW-25", 25)
    lab.lot("EW-50", 50)
    example = lab.technician.open("/values/import/").context["kind"].example.encode()
    imported(lab, "values", example)
    certified, titrated = (value.as_input() for value in ReferenceValue.objects.order_by("pk"))
    assert (certified.value, certified.u) == (25.53, 0.03)
    assert (titrated.value, titrated.u, titrated.dof) == (approx(50.12), approx((0.0013 / 3) ** 0.5), 2)
    assert "has a value of 2026-03-04 already" in text(imported(lab, "values", example))
