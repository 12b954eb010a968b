"""The sample file beside an upload field: simulated for the lot and the temperature that the form has."""

import io
import re

import numpy as np
from django.http import FileResponse, Http404, HttpRequest
from django.views.decorators.http import require_safe

from instruments.readers.numbers import plain
from instruments.simulators.samples import sample
from methods.catalogue import METHODS
from metrology.accounts.models import Laboratory
from metrology.acquisition import staging
from metrology.acquisition.targets import Target
from metrology.register.models import Lot
from metrology.runs.models import Run
from metrology.web.ids import ids

USUAL_CELSIUS = {"session": 40.0}
COLDEST, HOTTEST = -50, 150


@require_safe
def download(request: HttpRequest, method: str, key: str) -> FileResponse:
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
    cell = staging.proposed(run, Target(key, field.label, field, {}, lot))
    data = sample(field.layout, cell, np.random.default_rng(list(f"{key} {lot} {celsius}".encode())))
    name = re.sub(r"[^\w.-]+", "_", f"simulated-{field.layout.name}-{lot.code if lot else cell.contents}.csv")
    return FileResponse(io.BytesIO(data), as_attachment=True, filename=name, content_type="text/csv")
