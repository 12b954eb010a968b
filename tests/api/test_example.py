import json
import re
import subprocess
import sys

from drf_spectacular.drainage import GENERATOR_STATS
from drf_spectacular.validation import validate_schema
from pypdf import PdfReader

from api.conventions.schema import document
from tests.cases import EXAMPLES, ROOT
from tests.laboratory import PASSWORD


def test_the_example_takes_a_run_from_upload_to_certificate(lab, api, live_server, tmp_path):
    command = [
        sys.executable,
        EXAMPLES / "api/calibrate.py",
        live_server.url,
        "technician",
        "quality_manager",
    ]
    done = subprocess.run(
        command, input=f"{PASSWORD}\n" * 2, capture_output=True, encoding="utf-8", cwd=tmp_path, timeout=120
    )
    assert (done.returncode, done.stderr) == (0, "")
    (pdf,) = tmp_path.glob("C-*-0001.pdf")
    assert "SIMULATED DATA" in PdfReader(pdf).pages[0].extract_text()

    stated = json.loads(re.findall(r"```json(.*?)```", (ROOT / "docs/api.md").read_text("utf-8"), re.S)[0])
    stated["work_date"] = api.technician.list("runs/")[0]["work_date"]
    stated["entries"]["uses"]["sensor"] = api.technician.list("runs/")[0]["id"]
    sample = api.technician.upload("sample.csv", (EXAMPLES / "chain/cycles/sample.csv").read_bytes())
    stated["entries"]["samples"][0]["files"]["ids"] = [sample]
    found = api.technician.get(f"results/{api.technician.record(**stated)['result']}/")["values"][0]
    assert abs(found["value"] - 0.2788) < found["U"] < 0.01  # the simulated truth


def test_the_schema_is_valid_openapi_and_holds_nothing_of_the_laboratory(lab, client):
    lab.lot("SECRET-LOT", 25)
    lab.asset("SECRET-METER", "meter")
    document.cache_clear()
    schema = client.get("/api/v1/schema/")
    validate_schema(schema.json())
    assert not GENERATOR_STATS  # its warnings
    assert "SECRET" not in schema.text
