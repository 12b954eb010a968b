"""Small cases and files for the tests."""

from pathlib import Path

import numpy as np

from certificates.validation.example import data_file

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"


def formula_case(text, inputs, sample=None, **more):
    model, samples = {"y": {"formula": text}}, [{"name": "A", **(sample or {})}]
    return {"method": "formula", "model": model, "inputs": inputs, "samples": samples, **more}


def codes(result):
    return {warning["code"] for warning in result["warnings"]}


def k_of(result):
    return result["samples"]["A"]["conductivity"]


def edited(data, change):
    """A simulated file with `change` applied to the matrix of its readings."""
    comment, header, *lines = data.decode().splitlines()
    rows = change(np.array([line.split(",") for line in lines], float))
    return data_file(f"{comment}\n{header}", rows.tolist())
