from collections.abc import Iterable

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from certificates.pdf import labels
from certificates.pdf.labels import Label
from methods.refusal import Refusal
from metrology.accounts.models import Laboratory
from metrology.register.models import Asset, Lot
from metrology.runs import history
from metrology.runs.models import Run

MAX_LABELS = 200


@require_safe
def of_assets(request: HttpRequest) -> HttpResponse:
    assets = list(Asset.objects.filter(pk__in=_chosen(request)))
    histories, laboratory = history.histories(assets), Laboratory.get()

    def lines(asset: Asset) -> list[str]:
        """A customer's item shows a due date only where the customer has agreed to one."""
        last = next((one for one in histories[asset.pk] if one.counts), None)
        run = last.record if last and isinstance(last.record, Run) else None
        due = str(history.due(histories[asset.pk], laboratory.today()) or "")
        if run and history.adjusted_after(run):
            last, due = None, ""
        if asset.owner:
            due = min(due, run.certificate.snapshot["plain"]["due"]) if run else ""
        return [
            asset.serial and f"Serial no. {asset.serial}",
            f"Calibrated {last.dated}" if last else "Not calibrated",
            f"Valid through {due}" if due else "",
            "" if asset.status == Asset.Status.IN_SERVICE else asset.get_status_display().upper(),
        ]

    return _pdf(request, ((asset.name, lines(asset), asset) for asset in assets))


@require_safe
def of_lots(request: HttpRequest) -> HttpResponse:
    def lines(lot: Lot) -> list[str]:
        dates = (("Opened", lot.opened), ("Valid through", lot.expires))
        return [lot.contents, *(f"{label} {day}" for label, day in dates if day)]

    return _pdf(request, ((lot.code, lines(lot), lot) for lot in Lot.objects.filter(pk__in=_chosen(request))))


def _chosen(request: HttpRequest) -> list[int]:
    return [int(pk) for pk in request.GET.getlist("only") if pk.isdecimal() and len(pk) < 18][:MAX_LABELS]


def _pdf(request: HttpRequest, records: Iterable[tuple[str, list[str], Asset | Lot]]) -> HttpResponse:
    laboratory = Laboratory.get()
    address = laboratory.url if laboratory.web_address else request.build_absolute_uri
    found = [
        Label(name, [*lines, "SIMULATED" * record.simulated], address(record.get_absolute_url()))
        for name, lines, record in records
    ]
    if not found:
        raise Http404
    try:
        pdf = labels.render(found)
    except Refusal as refusal:
        return render(request, "refusal.html", {"refusal": refusal}, status=409)
    headers = {"Content-Disposition": 'inline; filename="labels.pdf"'}
    return HttpResponse(pdf, content_type="application/pdf", headers=headers)
