"""The evidence bundle: a result's whole chain as case files, with all that is needed to evaluate them."""

import json
import re
import tempfile
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import ExitStack
from typing import IO, Any

import tomli_w

from certificates.models import Certificate
from metrology.acquisition.models import AcquiredFile
from metrology.register import files
from metrology.register.models import RawFile
from metrology.runs.models import Result

FORMAT = 1
HASHES, CASE, RESULT = "SHA256SUMS", "case.toml", "result.json"
README = f"""Evidence bundle, format {FORMAT}

{CASE}     the evaluation that the certificate reports; run-N/{CASE} are the calibrations that it rests on
{RESULT}   its result, unrounded and with every budget
files/        the raw files, as they were received
documents/    the outside certificates, reports and instruments' logs behind them
{HASHES}    the SHA-256 of every other file. The certificate prints the SHA-256 of this list

To check the files:   sha256sum --check {HASHES}
To compute again:     metrology evaluate {CASE}
"""


def gather(result: Result) -> dict[str, RawFile]:
    """Stores the small files too, so that a later version of the software gives out the same bytes."""
    found = {"README.txt": files.store("README.txt", README.encode())}
    found[RESULT] = files.store(RESULT, json.dumps(result.document).encode())
    for one in _chain(result, set()):
        folder, up = ("", "") if one == result else (f"run-{one.run_id}/", "../")
        links = list(one.links.select_related("file", "value__document", "value__certificate__document"))
        raw = {link.file.sha256[:12]: link.file for link in links if link.file}
        paths = {start: path_of("files", file) for start, file in raw.items()}
        stated: dict[str, Any] = {"id": f"run:{one.run_id}/{one.number}", "name": str(one.run)}
        stated |= _relocated(one.case, paths, up)
        if "uses" in stated:
            stated["uses"] = {role: up + path for role, path in one.case["uses"].items()}
        found[folder + CASE] = files.store(CASE, tomli_w.dumps(stated).encode())
        found |= {paths[start]: file for start, file in raw.items()}
        values = [link.value for link in links if link.value]
        documents = [(value.certificate or value).document for value in values]
        logs = AcquiredFile.objects.filter(is_log=True, acquisition__files__file__in=raw.values())
        found |= {
            path_of("documents", file): file for file in (*documents, *(log.file for log in logs)) if file
        }
    listing = "".join(f"{file.sha256}  {path}\n" for path, file in sorted(found.items()))
    return found | {HASHES: files.store(HASHES, listing.encode())}


def contents(certificate: Certificate) -> Iterator[tuple[str, bytes]]:
    stored = RawFile.objects.in_bulk(certificate.evidence.values())
    return ((path, files.content(stored[pk])) for path, pk in sorted(certificate.evidence.items()))


def write(certificate: Certificate, target: IO[bytes]) -> None:
    with zipfile.ZipFile(target, "w") as bundle:
        for path, data in contents(certificate):
            entry = zipfile.ZipInfo(path, certificate.issued.timetuple()[:6])
            entry.external_attr = 0o644 << 16
            bundle.writestr(entry, data, zipfile.ZIP_DEFLATED)


def zipped(certificate: Certificate) -> IO[bytes]:
    """In a temporary file, which the caller closes."""
    with ExitStack() as cleanup:
        write(certificate, file := cleanup.enter_context(tempfile.TemporaryFile()))
        cleanup.pop_all()
    file.seek(0)
    return file


def _chain(result: Result, seen: set[int]) -> Iterator[Result]:
    seen.add(result.pk)
    yield result
    for link in result.links.filter(calibration__isnull=False):
        if link.calibration and link.calibration_id not in seen:
            yield from _chain(link.calibration, seen)


def path_of(folder: str, file: RawFile) -> str:
    """A name that every system takes."""
    return f"{folder}/{file.sha256[:12]}-{re.sub(r'[^A-Za-z0-9._-]+', '_', file.name)[-80:].rstrip('.')}"


def _relocated(node: Any, paths: Mapping[str, str], up: str, listed: bool = False) -> Any:
    """A file is a member of a list, or the `path` of one. Names and labels are neither."""
    if isinstance(node, dict):
        return {key: _relocated(value, paths, up, listed and key == "path") for key, value in node.items()}
    if isinstance(node, list):
        return [_relocated(value, paths, up, True) for value in node]
    if listed and isinstance(node, str) and node.startswith("files/") and node[6:18] in paths:
        return up + paths[node[6:18]]
    return node
