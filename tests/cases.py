"""Small cases and files for the tests."""

from pathlib import Path

import numpy as np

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


def edited(data, change):
    """A simulated file with `change` applied to the matrix of its readings."""
    comment, header, *lines = data.decode().splitlines()
    rows = change(np.array([line.split(",") for line in lines], float))
    return table(f"{comment}\n{header}", rows.tolist())


def table_of(result, title):
    (found,) = (one for one in result["tables"] if one["title"] == title)
    return [
        dict(zip((heading for heading, _ in found["columns"]), row, strict=True)) for row in found["rows"]
    ]
