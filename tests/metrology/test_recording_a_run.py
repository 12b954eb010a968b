"""From the form to the stored result."""

import pytest
from pytest import approx

from certificates.validation import brionizio_tables as paper
from methods.catalogue import METHODS
from metrology.cases.in_memory import evaluate_stated
from metrology.register.models import Lot, RawFile
from metrology.runs.models import Run
from tests.laboratory import Form, errors, quantity, text, upload
from tests.methods.hot_ball.rig import cycle

NEW = "/runs/new/hot-ball/calibration/"


def test_the_form_gives_what_the_case_file_gives(lab):
    calibration = lab.first_calibration()
    measured = lab.measurement(calibration).result.document["samples"]["Batch 1"]
    sample = {"name": "A", "ratio": {"value": 0.0081, "u": 5e-5}}
    expected = evaluate_stated(paper.case("02", [sample]))["samples"]["A"]
    for key in ("conductivity", "water_content"):
        assert (measured[key]["value"], measured[key]["U"]) == approx(
            (expected[key]["value"], expected[key]["U"])
        )
    assert {link.lot for link in calibration.result.links.filter(role="reference")} == set(Lot.objects.all())


def test_the_page_shows_cycles_curve_residuals_budget_and_warnings(lab):
    typed = quantity("references-0-ratio", "", "") | {"references-0-power": ""}
    files = [upload("one.csv", cycle(1.4)), upload("two.csv", cycle(1.4, start=20.2))]
    run = lab.calibration(typed | {"references-0-files-new": files})
    page = text(lab.auditor.open(f"/runs/{run.pk}/"))
    for part in ("Plot: ξ-curve", "Plot: Residuals", "Plot: Cycles", "Uncertainty budgets", "not-recovered"):
        assert part in page
    plots = [lab.auditor.open(f"/runs/{run.pk}/results/1/plots/{index}.svg") for index in range(4)]
    assert [plot.status_code for plot in plots] == [200, 200, 200, 404]
    assert "ξ (1/m)" in plots[0].text


@pytest.mark.parametrize(
    "kind", [f"{name}/{purpose}" for name, one in METHODS.items() for purpose in one.work]
)
def test_an_empty_form_is_refused_with_a_cause(lab, kind):
    page = lab.technician.send(f"/runs/new/{kind}/")
    assert errors(page)
    assert not Run.objects.filter(result__isnull=False).exists()


def test_either_decimal_mark_also_in_a_row_added_later(lab):
    added = {
        "own_inputs": [0, 7],
        "own_inputs-7-name": "z",
        **quantity("own_inputs-7-value", "0,6065", "0,001"),
    }
    run = lab.formula(added | {"model-0-formula": "x + z"})
    assert run.result.document["samples"]["A"]["y"]["value"] == 2 * 0.6065


def test_a_rejected_form_keeps_what_was_typed_and_uploaded(lab):
    typed = lab.calibration_form() | quantity("references-0-ratio", "", "") | {"references-0-power": ""}
    typed |= {"references-0-files-new": upload("cycle.csv", cycle(1.4)), "references-1-ratio-value": "1,2.3"}
    page = lab.technician.send(NEW, typed | {"remarks": "Second bottle"})
    assert 'references-1-ratio_error" role="alert">\'1,2.3\' is not a number' in errors(page)
    assert Form(page.text).data["references-1-ratio-value"] == ["1,2.3"]
    assert not Run.objects.exists()

    run = lab.technician.add(Run, page, {"references-1-ratio-value": "6,692"})
    assert (run.state, run.remarks) == ("evaluated", "Second bottle")
    assert run.result.links.get(role="readings").file.name == "cycle.csv"


def test_a_failed_job_names_file_and_line_and_can_be_corrected(lab):
    bad = cycle(1.0).replace(b"96,20.998", b"96,9.9E+37")
    typed = quantity("samples-0-ratio", "", "") | {"samples-0-files-new": upload("cycle-2.csv", bad)}
    run = lab.measurement(lab.calibration(), typed)
    assert run.state == "failed"
    assert "cycle-2.csv, line 98: the meter reported an overload" in text(
        lab.technician.open(f"/runs/{run.pk}/")
    )
    assert lab.auditor.open(RawFile.objects.get().get_absolute_url()).getvalue() == bad

    again = {"samples-0-files": [], "samples-0-files-new": upload("cycle-3.csv", cycle(1.0))}
    lab.technician.send(f"/runs/{run.pk}/edit/", again)
    run.refresh_from_db()
    assert (run.state, run.failure, RawFile.objects.count()) == ("evaluated", "", 2)


def test_reopening_and_saving_changes_no_digit(lab):
    typed = {"inputs-power_limit": "8.3", "options-coverage": "99,73", "ambient_temperature": "21.35"}
    typed |= quantity("conditions-temperature", "20.01; 19.98; 20,02", "", "readings")
    run = lab.calibration(
        typed | quantity("references-2-ratio", "7.70412345678901", "0.1234567891", "triangular")
    )
    entries, first = run.entries, run.result
    lab.technician.send(f"/runs/{run.pk}/edit/", {"reason": "Looked at it"})
    run.refresh_from_db()
    assert (run.entries, run.ambient_temperature, run.result.number) == (entries, 21.35, 2)
    assert run.result.case == first.case
    assert "no longer the run's result" in text(lab.auditor.open(first.get_absolute_url()))


def test_a_change_needs_a_reason_and_does_not_overwrite_a_colleagues(lab):
    address = f"/runs/{lab.formula().pk}/edit/"
    opened = lab.technician.open(address)
    assert "a change needs a reason" in errors(lab.technician.send(opened, {"remarks": "mine"}))
    lab.technician.send(address, {"remarks": "theirs", "reason": "first"})
    assert "Someone changed this run" in errors(
        lab.technician.send(opened, {"remarks": "mine", "reason": "second"})
    )
    assert Run.objects.get().remarks == "theirs"


def test_a_draft_waits_until_it_is_evaluated(lab):
    run = lab.formula({"draft": ""})
    assert "cannot be submitted" in errors(lab.submit(run))
    lab.technician.press(f"/runs/{run.pk}/evaluate/")
    assert Run.objects.get().state == "evaluated"


def test_a_sample_from_the_register_is_compared_with_its_titrations(lab):
    calibration, lot = lab.first_calibration(), lab.lot("S-1", 60)
    lab.lot_value(lot, "water_content", quantity("statement", "59.9; 60.0; 60.1", "", "readings"))
    run = lab.measurement(calibration, {"samples-0-lot": lot.pk})
    found = run.result.document["samples"]["Batch 1"]["water_content"]
    assert (found["comparison"]["value"], found["comparison"]["U"]) == approx(
        (60, 4.53 * 0.1 / 3**0.5), rel=1e-3
    )
    assert found["en"] == approx(
        (found["value"] - 60) / (found["U"] ** 2 + found["comparison"]["U"] ** 2) ** 0.5
    )

    own = lab.measurement(calibration, {"samples-0-lot": Lot.objects.get(code="EW-50").pk})
    assert [w["code"] for w in own.result.document["warnings"]] == [
        "comparison-not-independent",
        "reference-differs",
    ]


def test_a_reference_is_taken_at_its_karl_fischer_value_unless_the_paper_is_followed(lab):
    lab.calibration_form()
    titration = lab.lot_value(
        Lot.objects.get(code="EW-50"), "water_content", quantity("statement", 52, 0.3, "U")
    )

    def taken(run):
        return run.result.document["calibration"]["references"][2]["conductivity"]

    run = lab.calibration()
    assert taken(run) == approx(0.3169 * (0.4384 / 0.3169) ** (2 / 25))
    assert run.result.links.filter(value=titration).exists()
    assert taken(lab.calibration({"conditions-nominal": "on"})) == 0.3169


def test_simulated_readings_mark_all_that_rests_on_them(lab):
    run = lab.measurement(lab.calibration({"simulated": "on"}))
    assert "Simulated data" in text(lab.auditor.open(f"/runs/{run.pk}/"))
    assert "Simulated: " in lab.auditor.open(f"/runs/{run.pk}/results/1/plots/0.svg").text


@pytest.mark.parametrize("simulated", [True, False])
def test_a_draft_says_whether_it_is_simulated_before_it_has_a_result(lab, simulated):
    run = lab.calibration({"draft": ""} | ({"simulated": "on"} if simulated else {}))
    assert run.result is None
    assert (">simulated</span></h1>" in text(lab.auditor.open(f"/runs/{run.pk}/"))) == simulated
