"""Small cases and files for the tests."""

from pathlib import Path

from studies.in_memory import evaluate_stated

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"


def table(header, rows):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows), ""]).encode()


def formula_case(text, inputs, sample=None, **more):
    model, samples = {"y": {"formula": text}}, [{"name": "A", **(sample or {})}]
    return {"method": "formula", "model": model, "inputs": inputs, "samples": samples, **more}


def formula(text, inputs, sample=None, **more):
    """The result y of one formula."""
    return evaluate_stated(formula_case(text, inputs, sample, **more))["samples"]["A"]["y"]


def codes(result):
    return {warning["code"] for warning in result["warnings"]}


def contributions(entry):
    return {row["source"]: row["contribution"] for row in entry["budget"]}
