"""What the labels of assets and lots say."""

from collections.abc import Iterable, Sequence
from typing import TypeVar

from certificates.pdf import labels
from certificates.pdf.labels import Label
from methods.refusal import Refusal
from metrology.accounts.models import Laboratory
from metrology.quality.impact import holding
from metrology.register.models import Asset, Lot
from metrology.runs import history, validity
from metrology.runs.models import Run

MAX_LABELS = 200
R = TypeVar("R", Asset, Lot)


def of_assets(ids: Sequence[int], server: str) -> bytes:
    assets = _chosen(Asset, ids)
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
        status = "" if asset.status == Asset.Status.IN_SERVICE else asset.get_status_display()
        return [
            asset.serial and f"Serial no. {asset.serial}",
            f"Calibrated {last.dated}" if last else "Not calibrated",
            f"Valid through {due}" if due else "",
            (status or "In doubt" * _is_in_doubt(asset, histories[asset.pk])).upper(),
        ]

    return _pdf(server, ((asset.name, lines(asset), asset) for asset in assets))


def of_lots(ids: Sequence[int], server: str) -> bytes:
    def lines(lot: Lot) -> list[str]:
        dates = (("Opened", lot.opened), ("Valid through", lot.expires))
        return [lot.contents, *(f"{label} {day}" for label, day in dates if day)]

    return _pdf(server, ((lot.code, lines(lot), lot) for lot in _chosen(Lot, ids)))


def _is_in_doubt(asset: Asset, calibrations: list[history.Calibrated]) -> bool:
    results = holding.in_force(calibrations)
    has_fallen = any(any(validity.fallen_under(one)) for one in results)
    return has_fallen or bool(asset.nonconformities.filter(closed=None) or holding.doubting(results))


def _chosen(kind: type[R], ids: Sequence[int]) -> list[R]:
    if len(ids) > MAX_LABELS:
        raise Refusal(f"At most {MAX_LABELS} labels are printed at once.")
    if not (found := list(kind.objects.filter(pk__in=ids))):
        raise Refusal("None of these is in the register.")
    return found


def _pdf(server: str, records: Iterable[tuple[str, list[str], Asset | Lot]]) -> bytes:
    """`server` is where the QR codes lead, as long as the laboratory has no web address."""
    address = (Laboratory.get().web_address or server).rstrip("/")
    found = [
        Label(name, [*lines, "SIMULATED" * record.simulated], address + record.get_absolute_url())
        for name, lines, record in records
    ]
    return labels.render(found)
