"""The sample file beside an upload field: simulated for the lot and the temperature that the form has."""

import io
import re
from collections.abc import Iterable, Mapping

import numpy as np
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.views.decorators.http import require_safe

from instruments.readers.numbers import plain
from instruments.simulators.bench.cell import Cell
from instruments.simulators.samples import constants, sample
from methods.catalogue import METHODS
from methods.declaration import Field, Layout
from metrology.accounts.models import Laboratory
from metrology.acquisition import staging
from metrology.acquisition.targets import Target
from metrology.register.models import Lot
from metrology.runs.models import Run
from metrology.web.ids import ids

USUAL_CELSIUS = {"session": 40.0}
ADVICE = {
    "session": "The simulated array reads nothing below 31 °C. Work at 40 °C, with lots that are known "
    "there, such as water, saline, glycerol and 96 % ethyl alcohol."
}
COLDEST, HOTTEST = -50, 150


@require_safe
def download(request: HttpRequest, method: str, key: str) -> HttpResponseBase:
    """With `about`, it says in words what to type beside that file."""
    declared = METHODS.get(method)
    fields = (
        (*declared.inputs, *declared.calibration, *declared.reference, *declared.sample) if declared else ()
    )
    if (field := next((one for one in fields if one.key == key), None)) is None or field.layout is None:
        raise Http404
    lot = Lot.objects.filter(pk__in=ids([request.GET.get("lot")])).first()
    celsius = float(plain(request.GET.get("celsius", "")) or "nan")
    if not COLDEST <= celsius <= HOTTEST:
        celsius = USUAL_CELSIUS.get(field.layout.name, 20.0)
    run = Run(method=method, work_date=Laboratory.get().today(), entries={"temperature": celsius})
    cell = staging.proposed(run, target := Target(key, field.label, field, {}, lot))
    if "about" in request.GET:
        known, stated = staging.properties(run, target, celsius), constants(field.layout, cell)
        if (field.layout.name, cell.contents) == ("flash", "liquid"):
            stated |= {key: usual for key, usual in staging.USUAL.items() if not known[key]}
        about = " ".join(
            [_truth(field.layout, cell), ADVICE.get(field.layout.name) or _about(fields, stated)]
        )
        return HttpResponse(about, content_type="text/plain; charset=utf-8")
    data = sample(field.layout, cell, np.random.default_rng(list(f"{key} {lot} {celsius}".encode())))
    name = re.sub(r"[^\w.-]+", "_", f"simulated-{field.layout.name}-{lot.code if lot else cell.contents}.csv")
    return FileResponse(io.BytesIO(data), as_attachment=True, filename=name, content_type="text/csv")


def _truth(layout: Layout, cell: Cell) -> str:
    """So that a file for another lot or temperature is known for what it is."""
    if cell.contents == "solid":
        return f"It is of a solid with {1e6 * cell.diffusivity:.4g} mm²/s."
    if cell.contents == "liquid":
        on = " on every probe" * (layout.name == "session")
        return f"It is of a liquid with {cell.conductivity:.4g} W/(m K) at {cell.celsius:g} °C{on}."
    return ""


def _about(fields: Iterable[Field], stated: Mapping[str, float]) -> str:
    parts = {}
    for field in (one for one in fields if one.key in stated):
        unit, exponent = field.form_unit or (field.unit, 0)
        parts[field.label] = f"{field.label} {stated[field.key] / 10**exponent:g} {unit}".strip()
    return f"To try the sample, enter: {'; '.join(parts.values())}." if parts else ""
