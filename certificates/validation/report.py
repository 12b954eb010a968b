"""The validation report: what was computed with which software, and each figure beside its source's."""

import hashlib
import math
import platform
from collections.abc import Iterator, Sequence
from datetime import datetime
from decimal import Decimal
from importlib.metadata import version
from pathlib import Path

from reportlab.lib.pagesizes import A4
from reportlab.lib.units import mm
from reportlab.platypus import Flowable, Frame, PageTemplate, Spacer

from certificates.pdf import blocks, document
from certificates.validation.example import Figure, Trial
from metrology.report.sheet import sheet
from metrology.version import VERSION

TITLE = "Software validation report"
_COMPUTING = ("methods", "instruments/readers", "metrology/cases")
_SCOPE = (
    "It shows that this installation gives back what its sources print. It does not show that the "
    "laboratory's instruments, references or procedures are fit for their purpose, and it tests no "
    "instrument driver."
)


def verdict(trials: Sequence[Trial]) -> str:
    failed, figures = sum(not trial.passed for trial in trials), sum(len(trial.figures) for trial in trials)
    if failed:
        return f"FAILED: {failed} of {len(trials)} examples do not agree with their source."
    return f"Passed: all {figures} figures of {len(trials)} examples agree with their source."


def render(trials: Sequence[Trial], at: datetime) -> bytes:
    def content() -> Iterator[Flowable]:
        yield from _summary(trials, at)
        for trial in trials:
            yield from _details(trial)

    frame = Frame((A4[0] - blocks.WIDTH) / 2, 20 * mm, blocks.WIDTH, A4[1] - 40 * mm, 0, 0, 0, 0)
    return document.build(f"{TITLE}, {at:%Y-%m-%d %H:%M}", A4, [PageTemplate("page", [frame])], content)


def _summary(trials: Sequence[Trial], at: datetime) -> Iterator[Flowable]:
    yield blocks.text(TITLE, blocks.TITLE)
    yield blocks.text("Published examples, computed by the installed software", blocks.SUBTITLE)
    yield blocks.text(verdict(trials), blocks.BOXED)
    libraries = ", ".join(f"{name} {version(name)}" for name in ("NumPy", "SciPy", "CoolProp"))
    yield blocks.facts(
        [
            ("Date", f"{at:%Y-%m-%d %H:%M %z}"),
            ("Software", f"metrology {VERSION}"),
            (
                "Computer",
                f"{platform.node()}, {platform.system()} {platform.release()}, {platform.machine()}",
            ),
            ("Built on", f"Python {platform.python_version()}, {libraries}"),
            ("Its computing code", f"SHA-256 {_fingerprint()}"),
            ("Scope", _SCOPE),
        ]
    )
    rows = [
        [one.example.source, one.example.title, str(len(one.figures)), _word(one.passed)] for one in trials
    ]
    flagged = frozenset((row, 3) for row, one in enumerate(trials) if not one.passed)
    yield from blocks.table(sheet("Examples", "Source|Example|>Figures|Verdict", rows, flagged=flagged))
    yield from blocks.heading("Accepted for use by the laboratory")
    for label in ("Name", "Date and signature"):
        yield from (Spacer(0, 6 * mm), blocks.facts([(label, "." * 120)]))


def _details(trial: Trial) -> list[Flowable]:
    title = f"{trial.example.source}: {trial.example.title}"
    if not trial.figures:
        return [*blocks.heading(title), blocks.text(f"It was refused: {trial.refusal}", blocks.STRONG)]
    rows = [[one.what, *_numbers(one), _word(one.agrees)] for one in trial.figures]
    flagged = frozenset((row, 4) for row, one in enumerate(trial.figures) if not one.agrees)
    return blocks.table(
        sheet(title, "Figure|>Source|>Ours|>Tolerance|Verdict", rows, trial.example.note, flagged=flagged)
    )


def _numbers(figure: Figure) -> list[str]:
    """To one place beyond the tolerance's first."""
    places = max(1, 1 - math.floor(math.log10(figure.tolerance)))
    printed, tolerance = Decimal(f"{figure.printed:.8g}"), Decimal(f"{figure.tolerance:.2g}")
    return [f"{printed:f}", f"{figure.ours:z.{places}f}", f"{tolerance:f}"]


def _word(agrees: bool) -> str:
    return "agrees" if agrees else "DIFFERS"


def _fingerprint() -> str:
    """The same on every system, so that two reports tell whether the code has changed between them."""
    root, digest = Path(__file__).parents[2], hashlib.sha256()
    files = {
        file.relative_to(root).as_posix(): file for part in _COMPUTING for file in (root / part).rglob("*.py")
    }
    for name in sorted(files):
        digest.update(f"{name}\0{files[name].read_text('utf-8')}\0".encode())
    return digest.hexdigest()
