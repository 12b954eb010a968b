"""The sound cases that fuzzing starts from: the examples, and later work with their calibrations."""

import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any

from methods.catalogue import METHODS
from studies.fuzzing.specimen import EXAMPLES

Stated = dict[str, Any]
ENTRY, EARLIER = "case.toml", "earlier.toml"


@dataclass(frozen=True)
class Example:
    name: str
    cases: dict[str, Stated]
    """By file name: the case itself as `ENTRY`, and those that it uses."""
    files: dict[str, bytes]


@cache
def by_method() -> dict[str, list[Example]]:
    found: dict[str, list[Example]] = {name: [] for name in METHODS}
    for path in sorted(EXAMPLES.glob("*/*.toml")):
        stated = tomllib.loads(path.read_text("utf-8"))
        for cases in ({ENTRY: stated}, *_later_work(stated)):
            names, files = _paths(cases), {}
            for name in (name for name in names if name not in cases):
                data = (path.parent / name).read_bytes()
                if name.endswith(".toml"):
                    cases[name] = tomllib.loads(data.decode())
                    names += _paths(cases[name])
                else:
                    files[name] = data
            found[stated["method"]].append(Example(path.relative_to(EXAMPLES).as_posix(), cases, files))
    return found


def _later_work(stated: Stated) -> Iterator[dict[str, Stated]]:
    """The same samples, with the calibration as a stored one, or as an earlier one that is added to."""
    if "samples" not in stated or not stated.keys() & {"references", "calibration"}:
        return
    method = METHODS[stated["method"]]
    settled = {field.key for field in method.inputs if field.calibrates}
    later = {key: stated[key] for key in ("method", "temperature", "samples")}
    later["inputs"] = {key: value for key, value in stated.get("inputs", {}).items() if key not in settled}
    yield {ENTRY: later | {"uses": {"sensor": EARLIER}}, EARLIER: stated}
    if method.name == "thermistor":
        yield {ENTRY: later | {"uses": {"base": EARLIER}, "calibration": {"retire": [3]}}, EARLIER: stated}
    if method.name == "thermoelectric":
        first, second = (
            {"calibration": {key: stated["calibration"][key]}} for key in ("suspended", "mounted")
        )
        yield {ENTRY: later | {"uses": {"suspended": EARLIER}} | second, EARLIER: stated | first}


def _paths(node: Any) -> list[str]:
    if isinstance(node, str):
        return [node] if node.endswith((".csv", ".toml")) else []
    children = node.values() if isinstance(node, dict) else node if isinstance(node, list) else ()
    return [path for child in children for path in _paths(child)]
