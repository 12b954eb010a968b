"""`metrology validate`: its examples agree with their sources, and a fault in the software shows."""

from datetime import date

import pytest
from pypdf import PdfReader

from certificates.validation import command, gum
from certificates.validation.example import Example, Trial, formula
from methods.uncertainty import inputs
from metrology.cli import main


def words(pdf):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(pdf).pages).split())


@pytest.mark.parametrize("example", command.EXAMPLES, ids=lambda one: f"{one.source}, {one.title}")
def test_it_agrees_with_its_source(example):
    trial = Trial.of(example)
    assert trial.passed, trial.refusal or [figure for figure in trial.figures if not figure.agrees]


def test_the_report_is_dated_and_never_overwritten(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(command, "EXAMPLES", gum.EXAMPLES[:1])
    assert main(["validate"]) == 0
    (report,) = tmp_path.glob(f"validation-{date.today()}-*.pdf")
    assert "Length (nm) 50000838 50000838.00 0.5 agrees" in words(report)
    assert main(["validate", "--output", report.name]) == 2
    assert "never overwritten" in capsys.readouterr().err


def test_a_wrong_divisor_and_a_refusal_fail_it(tmp_path, monkeypatch):
    refused = Example("A source", "A logarithm", lambda: [formula("ln(x)", {"x": -1.0})])
    monkeypatch.setattr(command, "EXAMPLES", [gum.EXAMPLES[0], refused])
    monkeypatch.setitem(inputs.DIVISORS, "rectangular", 2.0)
    assert main(["validate", "--output", str(report := tmp_path / "report.pdf")]) == 1
    assert "FAILED: 2 of 2 examples" in words(report)
    assert "Contribution of δθ (nm) 16.6 14.375 0.05 DIFFERS" in words(report)
