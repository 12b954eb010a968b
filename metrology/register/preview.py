"""What is understood of the files in one field of a form, with the controls that correct it."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_POST

from instruments.readers import units
from instruments.readers.headings import Heading, fits, heading
from instruments.readers.kinds import LAYOUTS
from instruments.readers.table import Understanding, understand
from methods.case import Readings
from methods.declaration import Column, Layout
from methods.refusal import Refusal
from metrology.accounts.access import user_of
from metrology.accounts.models import Role
from metrology.cases.directions import stated_directions
from metrology.cases.entries import MAX_FILES
from metrology.cases.reading import headings
from metrology.register import directing, files
from metrology.register.models import RawFile
from metrology.register.uploads import TYPED, FilesWidget, posted_with_uploads
from metrology.report.drawing import inline
from metrology.report.sheet import with_unit

PLOTTED, SHOWN_COLUMNS = 400, 100


@dataclass(frozen=True)
class Choice:
    name: str
    label: str
    options: list[tuple[str, str]]
    chosen: str


@require_POST
def files_understood(request: HttpRequest) -> HttpResponse:
    """Is sent the controls of one field, and stores its new uploads."""
    user_of(request, Role.TECHNICIAN)
    data, widget = posted_with_uploads(request) or request.POST, FilesWidget()
    name, widget.layout = data.get("field", ""), LAYOUTS.get(data.get("layout", ""))
    if (layout := widget.layout) is None:
        return HttpResponse()
    value = widget.value_from_datadict(data, None, name)
    kept = RawFile.objects.filter(pk__in=value["ids"]).order_by("name", "pk")
    panels = [_panel(name, file, layout, value, at < MAX_FILES) for at, file in enumerate(kept)]
    if value["typed"].strip():
        panels.append(_panel(name, None, layout, value, True))
    return render(
        request, "forms/understood.html", {"name": name, "panels": panels, "refused": value["refused"]}
    )


def _panel(
    name: str, file: RawFile | None, layout: Layout, value: dict[str, Any], read: bool
) -> dict[str, Any]:
    key = str(file.pk) if file else TYPED
    prefix, stated = f"{name}-{key}", value["directions"].get(key, {})
    try:
        if not read:
            raise Refusal(f"A list may have {MAX_FILES} files.")
        directions = stated_directions(stated | {"columns": headings(value["columns"])}, layout)
        data = files.content(file) if file else value["typed"].encode()
        found = understand(file.name if file else "The pasted table", data, layout, directions)
    except Refusal as refusal:
        found = Understanding(refusal=str(refusal))
    posted = directing.as_posted(stated, prefix)

    def choice(part: str, label: str, first: str, options: list[tuple[str, str]]) -> Choice | None:
        chosen = posted.get(f"{prefix}-{part}", "")
        options = options + [(chosen, chosen)] * (chosen not in ("", *dict(options)))
        return Choice(f"{prefix}-{part}", label, [("", first), *options], chosen) if options else None

    shown = found.table.headings[:SHOWN_COLUMNS] if found.table else []
    columns = [(str(one.index + 1), _named(one)) for one in shown]
    rows = []
    for column in layout.columns:
        taken = found.chosen.get(column, [None])[0]
        signs = [("plus", "as it stands"), ("minus", "negated")] * column.signed
        controls = (
            choice(
                f"{column.key}-column",
                f"{column.label}: column",
                _named(taken) + " …" * column.numbered if taken else "–",
                columns + [("0", "none")] * (not column.required),
            ),
            choice(
                f"{column.key}-unit", f"{column.label}: unit", (taken and taken.unit) or "–", _units(column)
            ),
            choice(
                f"{column.key}-negated",
                f"{column.label}: sign",
                "negated" if taken and taken.negated else "–",
                signs,
            ),
        )
        rows.append((column.label, controls))
    whole = (
        choice("decimal_mark", "Decimal mark", "as found", [(".", "point"), (",", "comma")]),
        choice("sheet", "Sheet", "as found", [(sheet, sheet) for sheet in found.sheets if found.sheets[1:]]),
    )
    return {
        "file": file,
        "prefix": prefix,
        "found": found,
        "summary": ", ".join(
            f"{one.noun} in {own[0].unit}".removesuffix(" in ") for one, own in found.chosen.items()
        ),
        "rows": rows,
        "whole": list(filter(None, whole)),
        "headings": [text for _, text in columns],
        "sample": [cells[: len(shown)] for cells in found.table.leading_rows(3)] if found.table else [],
        "plot": found.readings and _plot(found.readings, layout),
    }


def _named(found: Heading) -> str:
    return f"{found.index + 1}: {found.text}".removesuffix(": ")


def _units(column: Column) -> list[tuple[str, str]]:
    if column.numbered or column.key in ("pulse", "sweep"):
        return []
    return [
        (unit, unit) for unit in units.USUAL if not column.units or fits(heading(0, f"x ({unit})"), column)
    ]


def _plot(file: Readings, layout: Layout) -> str:
    """As a data address. Of an array, the first probes."""
    across, up = layout.plotted or [*file.columns, *file.columns][:2]
    rows = np.unique(np.linspace(0, len(file.lines) - 1, PLOTTED).astype(int))
    x, ys = file.columns[across][rows].tolist(), file.columns[up][rows].reshape(len(rows), -1).T[:3].tolist()
    x_label, y_label = (with_unit(key.capitalize(), file.units[key]) for key in (across, up))
    series = [{"label": "", "x": x, "y": y, "style": "dots", "error": ()} for y in ys]
    title = "Simulated: " * file.simulated + file.name
    return inline({"title": title, "x_label": x_label, "y_label": y_label, "series": series})
