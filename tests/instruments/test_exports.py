import pytest
from pytest import approx

from instruments.readers.directions import Directions, Take
from instruments.readers.kinds import TRACE
from instruments.readers.table import read, repeats
from methods.laser_flash.declaration import TRACE as FLASH
from methods.refusal import Refusal
from methods.thermoelectric.layout import SPECTRUM
from studies.exports import (
    BIOLOGIC,
    GAMRY,
    KEYSIGHT,
    POINTS,
    SHOT,
    SPECTRA,
    TRACES,
    benchlink,
    lvm,
    segment,
    shot,
    spectrum,
)


@pytest.mark.parametrize("name", SPECTRA)
def test_spectra(name):
    columns = read("a", SPECTRA[name].encode(), SPECTRUM).columns
    found = zip(*(columns[key] for key in ("frequency", "real", "imaginary")), strict=True)
    assert list(found) == [approx(point) for point in POINTS]


def test_the_sweeps_of_one_table_are_repeats():
    data = BIOLOGIC + spectrum("{f}\t{re}\t{minus}\t{z}\t1") + spectrum("{f}\t{z}\t{minus}\t{z}\t2")
    whole = read("a", data.encode(), SPECTRUM)
    first, second = repeats(whole, SPECTRUM)
    assert (len(whole.lines), second.name, second.lines.tolist()) == (6, "a, sweep 2", [8, 9, 10])
    assert first.digest == read("b", GAMRY.encode(), SPECTRUM).digest != second.digest


@pytest.mark.parametrize("name", TRACES)
def test_traces(name):
    found = read("a", TRACES[name].encode(), TRACE)
    assert list(zip(*found.columns.values(), strict=True)) == [approx(point, abs=1e-12) for point in SHOT]
    assert found.units == {"time": "s", "value": "V"}


def test_a_later_labview_segment_follows_by_its_clock():
    names, rows = "X_Value\tDetector\tTrigger", shot("\t{v}\t5")
    data = lvm("No", names, rows, "0") + "\n" + segment(names, rows, "0", "10:00:02,75")
    assert read("a", data.encode(), TRACE).columns["time"] == approx([0, 0.001, 0.002, 2.5, 2.501, 2.502])


def test_a_later_labview_segment_in_another_unit_is_refused():
    names, rows = "X_Value\tDetector\tTrigger", shot("\t{v}\t5")
    data = lvm("No", names, rows) + "Notes\tAgain\n" + segment(names, rows, "1").replace("Volts", "mV")
    with pytest.raises(Refusal, match="other channels or units"):
        read("a", data.encode(), TRACE)


@pytest.mark.parametrize(("name", "message"), [("BioLogic", "contradicts"), ("Gamry", "an export of Gamry")])
def test_named_columns_do_not_override_an_exports_own(name, message):
    with pytest.raises(Refusal, match=message):
        read("a", SPECTRA[name].encode(), SPECTRUM, Directions(SPECTRUM.unheaded))


@pytest.mark.parametrize(
    "days", [("3/04/2026", "4/04/2026"), ("4/3/2026", "4/4/2026"), ("31.12.25", "1.1.26")]
)
def test_benchlink_past_midnight_with_an_unused_channel(days):
    found = read("a", benchlink(f"{days[0]} 23:59:59:479", f"{days[1]} 00:00:01:005"), TRACE).columns
    assert (found["time"], found["value"]) == (approx([0, 1.526]), approx([20.5, 21.5]))


def test_dates_that_leave_the_order_open_are_not_guessed():
    with pytest.raises(Refusal, match="may have the day or the month first"):
        read("a", benchlink("3/04/2026 10:00:00:000", "5/04/2026 10:00:00:000"), TRACE)


def test_a_method_asks_which_channel_is_meant():
    with pytest.raises(Refusal, match="'Channel 1' and 'Channel 2' could each be the signal"):
        read("a", KEYSIGHT.encode(), FLASH)
    directed = read("a", KEYSIGHT.encode(), FLASH, Directions(take=(Take("signal", 3, "mV", True),)))
    assert directed.columns["signal"] == approx([-0.005] * 3)
    assert "As directed, the signal is column 3, in mV, negated." in directed.notes


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (KEYSIGHT.replace("+5.000000E-01", ""), "line 5: the value is empty"),
        (TRACES["Rigol"].replace("1.0e-03", "1e9999"), "line 2: its Start or Increment is too large"),
        ("Time,CH1\n" + shot("{s},{v}"), "the column 'Time' states no unit"),
        (TRACES["PicoScope"].replace("500,0", "∞"), "line 5: the meter reported an overload"),
        (
            TRACES["LabVIEW with X for each"].replace("\t0,0\t5", "\t0,5\t5"),
            "the channels have different times",
        ),
    ],
)
def test_an_unclear_trace_is_refused(data, message):
    with pytest.raises(Refusal, match=message):
        read("a", data.encode(), TRACE)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (spectrum("{n},{f},{re},{im}"), "it has no header"),
        ("a,b,c\n" + spectrum("{f},{re},{im}"), "no column is headed Frequency"),
        ("f (Hz),Z' (Ω cm²),Z'' (Ω cm²)\n" + spectrum("{f},{re},{im}"), "which does not fit"),
        ("f (Hz),|Z| (Ω),Phase\n" + spectrum("{f},{z},{deg}"), "'Phase' states no unit"),
        (GAMRY + GAMRY, "several tables"),
        (spectrum("{f},{re},{im}") + "1,000,5.1,-6.1\n", "line 4: it has more cells"),
        (SPECTRA["ZPlot"].replace("0.125", "NaN"), "line 5: the imaginary is 'NaN'"),
        ("f (Hz),Z' (Ω)\n" + spectrum("{f},{re}"), "a real and an imaginary part"),
    ],
)
def test_an_unclear_spectrum_is_refused(data, message):
    with pytest.raises(Refusal, match=message):
        read("a", data.encode(), SPECTRUM)
