"""A file as people save it gives the numbers of the clean one, or a message that names the place."""

import contextlib
import io

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from instruments.readers.directions import Directions, Take
from instruments.readers.table import read
from methods.comparison.declaration import POINTS
from methods.hot_ball.declaration import CYCLE, SWEEP
from methods.refusal import Refusal

CLEAN = "Time (s),Temperature (°C),Power (mW)\n0,20.012,0\n1,20.5,8.25\n2,21.25,8.25\n"
EXPECTED = {"time": [0, 1, 2], "temperature": [20.012, 20.5, 21.25], "power": [0, 0.00825, 0.00825]}
HEADER, *BODY = CLEAN.splitlines()


def workbook(*sheets, stray=None):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for number, lines in enumerate(sheets):
        sheet = book.create_sheet(f"Run {number}")
        sheet.append(["Logged by the bench computer"])
        for line in lines:
            sheet.append([float(cell) if cell[0].isdigit() else cell for cell in line.split(",")])
        if stray:
            sheet[stray] = 1
    book.save(file)
    return file.getvalue()


def lines(*rows):
    return "\n".join(rows).encode()


SAVED = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16 with tabs": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-le"),
    "Windows-1252": CLEAN.encode("cp1252"),
    "DOS code page": CLEAN.encode("cp850"),
    "old Mac line ends": CLEAN.replace("\n", "\r").encode(),
    "semicolons and decimal commas": CLEAN.replace(",", ";").replace(".", ",").encode(),
    "quoted decimal commas": lines(HEADER, '0,"20,012",0', '1,"20,5","8,25"', '2,"21,25","8,25"'),
    "aligned columns": CLEAN.replace(",", "    ").encode(),
    "title, empty rows, trailing cells": lines(
        "Ball 7, cycle 1", "", HEADER + ",,", BODY[0] + ",,", ",,", *BODY[1:], ""
    ),
    "swapped columns": lines(*(",".join(line.split(",")[::-1]) for line in CLEAN.splitlines())),
    "a further column": lines(f"No.,{HEADER}", *(f"{number},{line}" for number, line in enumerate(BODY))),
    "units in a row of their own": lines("Time,Temperature,Power", "s,degC,mW", *BODY),
    "another language": lines("Zeit [s],Temperatur [°C],Leistung [mW]", *BODY),
    "other units": lines("t/ms,T/K,P/W", "0,293.162,0", "1000,293.65,8.25e-3", "2000,294.4,0.00825"),
    "times of day": lines(
        "Time,Temperature (°C),Power (mW)", "23:59:59,20.012,0", "0:00:00,20.5,8.25", "0:00:01,21.25,8.25"
    ),
    "twelve-hour clock": lines(
        "Time,Temperature (°C),Power (mW)",
        "3/4/2026 11:59:59 PM,20.012,0",
        "3/5/2026 12:00:00 AM,20.5,8.25",
        "3/5/2026 12:00:01 AM,21.25,8.25",
    ),
    "footer": lines(CLEAN, "Mean,20.587,5.5", "End of the log"),
    "a summary named at the right": lines(
        f"{HEADER},Note", *(f"{line}," for line in BODY), "1,20.6,5.5,Mittelwert"
    ),
    "footer under labels": lines(f"Point,{HEADER}", *(f"A,{line}" for line in BODY), "Mean,1,20.587,5.5"),
    "workbook": workbook(CLEAN.splitlines()),
}


@pytest.mark.parametrize("name", SAVED)
def test_as_people_save_it(name):
    columns = read("cycle.csv", SAVED[name], CYCLE).columns
    assert {key: values.tolist() for key, values in columns.items()} == {
        k: approx(v) for k, v in EXPECTED.items()
    }


@pytest.mark.parametrize(
    ("header", "rows", "hours"),
    [
        ("Date,Time", ("2026-03-04,23:00:00", "2026-03-05,01:00:00"), 2),
        ("Date,Time", ("2026-03-04,16:00:00", "2026-03-05,08:00:00"), 16),
        ("Time,Datum", ("16:00:00,04.03.2026", "17:00:00,06.03.2026"), 49),
        ("Date,Time", ("2026-03-04 00:00:00,16:00:00", "2026-03-05 00:00:00,17:00:00"), 25),
        ("Date,Time", ("2026-03-04,23:00:00", ",01:00:00"), 2),
        ("Date,Time", ("2026-03-04,0:00:00", "2026-03-05,1:00:00"), 1),
        ("Date,Elapsed", ("2026-03-04,1:00:00", "2026-03-05,2:00:00"), 1),
    ],
)
def test_a_column_of_dates_belongs_to_the_times_of_day_beside_it(header, rows, hours):
    data = lines(f"{header},Temperature (°C),Power (mW)", *(f"{row},20.5,8.25" for row in rows))
    assert read("a", data, CYCLE).columns["time"].tolist() == [0, 3600 * hours]


def test_a_file_without_a_header_needs_its_columns_named():
    assert read("a", lines(*BODY), CYCLE, Directions(tuple(HEADER.split(",")))).columns["power"] == approx(
        EXPECTED["power"]
    )
    with pytest.raises(Refusal, match="it has no header"):
        read("a", lines(*BODY), CYCLE)


BAD = {
    "cycle.csv, line 3: the meter reported an overload": CLEAN.replace("20.5", "+9.90000000E+37").encode(),
    "line 3: the temperature is 'NaN', which is not a number": CLEAN.replace("20.5", "NaN").encode(),
    "line 3: the time is '#DIV/0!'": CLEAN.replace("1,20.5", "#DIV/0!,20.5").encode(),
    "line 3: the time is 'paused'": CLEAN.replace("1,20.5", "paused,20.5").encode(),
    "line 4: the temperature is 'ERR'": CLEAN.replace("21.25", "ERR").encode(),
    "line 3: the last row is truncated": lines(f"{HEADER},U (V)", "0,20.1,0,1.5", "1,20.2,1"),
    "line 3: a cell is missing": lines("t (s)  T (°C)  P (mW)  U  I", "0  20  0  1  2", "1  5  1  2"),
    "it has more words than its rows have cells": lines("Time (s) Ball no T (°C) P (mW) U", "0 1 20.1 0 1.5"),
    "line 5: the time is 'Time (s)'": lines(CLEAN, f"{HEADER},Resistance (Ω)", "0,20.1,0,5").replace(
        b"\n\n", b"\n"
    ),
    "line 6: it may be a comment or a row": lines(CLEAN, "# " + HEADER.replace("mW", "W"), "3,21.3,0.008"),
    "the commas below it may be decimal marks": lines(f"{HEADER},Who,Note", "0,20,12,8,25"),
    "line 4: the power is empty": CLEAN[:-6].encode(),
    "line 3: it has more cells than the header": CLEAN.replace("20.5", "20,5").encode(),
    "line 3 has '20,5' and line 2 has '20.012'": CLEAN.replace(",", ";").replace("20.5", "20,5").encode(),
    "line 3: the temperature is below absolute zero": CLEAN.replace("20.5", "-999").encode(),
    "the column 'Power' states no unit": CLEAN.replace(" (mW)", "").encode(),
    "has the unit 'MW', which does not fit": CLEAN.replace("mW", "MW").encode(),
    "line 1: no column is headed Power": CLEAN.replace("Power (mW)", "Note").encode(),
    "could each be the temperature": lines("Time (s),Ball (°C),Bath (°C),Power (mW)", "0,20,20,0"),
    "no readings below the header": HEADER.encode(),
    "the file is empty": b" \n",
    "not a text file": b"%PDF-1.7 " + bytes(range(256)),
    "line 1 is longer than 100000 characters": b"0," * 200_000,
    "this workbook is damaged": workbook(CLEAN.splitlines())[:-200],
    "both hold readings": workbook(CLEAN.splitlines(), CLEAN.splitlines()),
    "spans more than 5000000 cells": workbook(CLEAN.splitlines(), stray="ZZ100000"),
}


@pytest.mark.parametrize("message", BAD)
def test_a_fault_is_named(message):
    with pytest.raises(Refusal) as refusal:
        read("cycle.csv", BAD[message], CYCLE)
    assert str(refusal.value).startswith("cycle.csv")
    assert message in str(refusal.value)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (("15,12,15,01", "20,13,20,01"), "line 1: its commas may be decimal marks"),
        (
            ("Reference (°C),Indication (°C)", "15.0,15.1", "20.0,20.1"),
            "line 1 is a header, and its .* contradicts",
        ),
        (("15.1,OVLD", "20.1,20.0", "25.1,25.0"), "line 1: the meter reported an overload"),
        (("15.1,14.8B2", "20.1,20.0", "25.1,25.0"), "line 1: the reference is '14.8B2'"),
    ],
)
def test_named_columns_are_not_taken_against_the_file(rows, message):
    with pytest.raises(Refusal, match=message):
        read("a", lines(*rows), POINTS, Directions(("Indication (°C)", "Reference (°C)")))


def test_a_fault_far_down_a_long_file_is_found_at_its_line():
    rows = [f"{second},20.5,8.25" for second in range(30_000)]
    assert read("a", lines(HEADER, *rows), CYCLE).lines[-1] == 30_001
    rows[25_000:25_002] = ["25000,20,5,8.25", "25001,8.25"]  # as many cells as before
    with pytest.raises(Refusal, match="line 25002: it has more cells"):
        read("a", lines(HEADER, *rows), CYCLE)


def test_a_file_past_the_limit_is_refused_unread():
    with pytest.raises(Refusal, match="larger than 200 MB"):
        read("a", bytes(200_000_001), CYCLE)


def test_directions_settle_what_is_ambiguous():
    data = lines("a\tb", "2,252\t25", "1,815\t30")
    take = (Take("indication", 1, "Ω"), Take("reference", 2, "°C"))
    for mark, ohms in ((".", [2252, 1815]), (",", [2.252, 1.815])):
        found = read("a", data, POINTS, Directions(take=take, decimal_mark=mark))
        assert (found.columns["indication"], found.units["reference"]) == (approx(ohms), "°C")
    book = workbook(CLEAN.splitlines(), CLEAN.replace("20.5", "20.75").splitlines())
    assert read("a", book, CYCLE, Directions(sheet="Run 1")).columns["temperature"][1] == 20.75


def test_a_letter_in_a_name_is_no_unit_and_a_choice_by_unit_is_noted():
    assert "temperature" not in read("a", CLEAN.replace("Temperature (°C)", "Type K").encode(), CYCLE).columns
    assert (
        "'Leistung [mW]' is taken as the power, by its unit."
        in read("a", SAVED["another language"], CYCLE).notes
    )


def test_a_decimal_comma_that_is_given_leaves_a_workbooks_numbers_alone():
    found = read("a", SAVED["workbook"], CYCLE, Directions(decimal_mark=","))
    assert found.columns["temperature"] == approx(EXPECTED["temperature"])


def test_the_same_readings_are_known_however_they_were_saved():
    assert (
        read("a", SAVED["UTF-16 with tabs"], CYCLE).digest
        == read("b", SAVED["swapped columns"], CYCLE).digest
    )


def test_a_comma_that_may_mark_thousands_is_not_guessed():
    with pytest.raises(Refusal, match=r"line 2: '2,252' may be 2\.252 or 2252"):
        read("a", lines("Indication (Ω)\tReference (°C)", "2,252\t25", "1,815\t30"), POINTS)


@pytest.mark.parametrize(("ohms", "other"), [("2,252", "45.5"), ("2.252", "45,5")])
def test_an_unread_column_may_show_that_a_mark_parts_thousands(ohms, other):
    header = "Indication (Ω);Reference (°C);Humidity (%)"
    assert read("a", lines(header, f"{ohms};25;45"), POINTS).columns["indication"] == [2.252]
    with pytest.raises(Refusal, match=rf"line 2: '{ohms}' may be 2\.252 or 2252"):
        read("a", lines(header, f"{ohms};25;{other}"), POINTS)


@pytest.mark.parametrize(
    ("heading", "message"),
    [("U(Reference)", "expanded"), ("Reference U (°C)", "expanded"), ("Uncertainty", "whose uncertainty")],
)
def test_an_unclear_uncertainty_column_is_not_ignored(heading, message):
    with pytest.raises(Refusal, match=message):
        read("a", lines(f"Indication (°C),Reference (°C),{heading}", "20,20.1,0.01"), POINTS)


@pytest.mark.parametrize(("unit", "kelvin"), [("K", 1.8), ("°C", 1.8), ("mK", 0.0018), ("°F", 1)])
def test_a_temperature_step_is_a_difference(unit, kelvin):
    assert read("a", lines(f"Power (mW),ΔT ({unit})", "8,1.8"), SWEEP).columns["step"] == approx([kelvin])


def test_a_file_that_calls_itself_simulated_is_marked():
    assert read("a", lines("# Simulated readings", CLEAN), CYCLE).simulated
    assert not read("a", CLEAN.encode(), CYCLE).simulated


@given(
    st.sampled_from([name for name in SAVED if name != "workbook"]),
    st.integers(0, 5000),
    st.integers(0, 6),
    st.binary(max_size=4),
)
def test_a_damaged_file_gives_finite_numbers_or_a_refusal(name, at, cut, inserted):
    data = SAVED[name]
    at %= len(data)
    with contextlib.suppress(Refusal):
        found = read("a", data[:at] + inserted + data[at + cut :], CYCLE)
        assert all(np.isfinite(values).all() for values in found.columns.values())
