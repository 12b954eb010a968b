"""Run by test_new_method.py, on a copy of `methods` that has the guide's example in it."""

import io
import math

from pypdf import PdfReader
from pytest import approx

from tests.calling import Callers
from tests.laboratory import DAY, quantity, text


def test_it_has_a_form_an_api_and_a_certificate(lab, client):
    assert "Measurement by guarded hot plate" in text(lab.technician.open("/runs/new/"))
    typed = {"samples-0-name": "Oil"} | quantity("conditions-temperature", 20, "", "exact")
    typed |= quantity("inputs-area", 0.01, "", "exact") | quantity("inputs-gap", "0,5", "0,005")
    typed |= quantity("samples-0-power", 6, "", "exact") | quantity("samples-0-difference", 2, 0.02)
    by_form = lab.record("hot-plate/measurement", typed).result.document["samples"]["Oil"]["conductivity"]
    assert (by_form["value"], by_form["u"]) == approx((0.15, 0.15 * math.hypot(0.01, 0.01)))

    assert "NewRun-hot-plate-measurement" in client.get("/api/v1/schema/").text
    api, sample = Callers(lab), {"name": "Oil", "power": 6, "difference": {"value": 2, "u": 0.02}}
    entries = {
        "temperature": 20,
        "inputs": {"area": 0.01, "gap": {"value": 2e-3, "u": 2e-5}},
        "samples": [sample],
    }
    run = api.technician.record(method="hot-plate", purpose="measurement", work_date=DAY, entries=entries)
    route = f"certificates/{api.certify(run, 'It is heated from above.')['number']}/"
    first = " ".join(
        PdfReader(io.BytesIO(api.auditor.download(f"{route}pdf/"))).pages[0].extract_text().split()
    )
    assert "Thermal conductivity 0.600 0.017 W/(m K)" in first
    assert "over 1 mm thick" in first
    api.auditor.post(f"{route}recompute/")
    assert api.auditor.get(route)["recomputed"]["passed"]
