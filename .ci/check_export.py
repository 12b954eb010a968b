"""What `metrology demo --export` wrote, before programs that are not ours: check_export.py FOLDER DCC."""

import json
import subprocess
import sys
import tempfile
import zipfile
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from pathlib import Path

import page
from lxml import etree

from certificates.dcc import reading
from certificates.dcc.sample import sample
from metrology.report.differences import differences

METROLOGY = str(Path(sys.executable).with_name("metrology"))


def run(*command, cwd=None):
    return subprocess.run(command, capture_output=True, encoding="utf-8", cwd=cwd)


def faults(pdf):
    said = run("pdfsig", pdf).stdout
    yield from (
        f"pdfsig does not say {words!r}"
        for words in ("Signature is Valid", "Total document signed")
        if words not in said
    )
    if (verified := run(METROLOGY, "verify", pdf, "--trust", pdf.with_name("lab-root.pem"))).returncode:
        yield verified.stderr
    yield from (
        f"PDF/A: {one.rule_id}, {one.message}" for one in page.validate_pdf(pdf, profile="3b").failures
    )
    with tempfile.TemporaryDirectory() as folder, zipfile.ZipFile(pdf.with_suffix(".zip")) as bundle:
        bundle.extractall(folder)
        if run("sha256sum", "--check", "SHA256SUMS", cwd=folder).returncode:
            yield "a hash of the bundle is wrong"
        if (evaluated := run(METROLOGY, "evaluate", "case.toml", "--json", cwd=folder)).returncode:
            yield evaluated.stderr
        else:
            yield from differences(json.loads(bundle.read("result.json")), json.loads(evaluated.stdout))


def main(folder, dcc):
    schema, pdfs = etree.XMLSchema(etree.parse(f"{dcc}/dcc/v3.3.0.xsd")), sorted(Path(folder).glob("*.pdf"))
    with ThreadPoolExecutor(2) as pool:
        found = [
            line
            for own in pool.map(lambda pdf: [f"{pdf.name}: {one}" for one in faults(pdf)], pdfs)
            for line in own
        ]
    for xml in (pdf.with_suffix(".xml") for pdf in pdfs):
        found += [] if schema.validate(etree.parse(xml)) else [f"{xml.name}: {schema.error_log.last_error}"]
    if not schema.validate(etree.fromstring(sample("A thermometer", date.today()))):
        found.append(f"The sample DCC: {schema.error_log.last_error}")
    first = reading.read(Path(dcc, "example.xml").read_bytes()).values[0]
    if (str(first.numbers["value"]), str(first.numbers["U"]), first.is_error, first.celsius) != (
        "0.072",
        "0.061",
        True,
        33.098,
    ):
        found.append(f"PTB's example is misread: {first}")
    if not any(b"replacedUniqueIdentifier" in pdf.with_suffix(".xml").read_bytes() for pdf in pdfs):
        found.append("No certificate is an amendment.")
    print(*found, f"{len(pdfs)} certificates, {len(found)} faults", sep="\n")
    return bool(found)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
