"""Corrections are chosen in a run's form. One that was forgotten would leave a result wrong unseen."""

from collections.abc import Iterator

from metrology.register.models import OutsideCalibration
from metrology.runs import history
from metrology.runs.models import Run


def left_out(run: Run) -> Iterator[str]:
    """Each instrument that took part, and of whose certified corrections the result takes none."""
    kinds = {kind for field in run.declaration.inputs if field.of_standard for kind in field.certified_as}
    links = run.result.loaded_links if run.result and kinds else []
    taken = {link.value.certificate.asset for link in links if link.value and link.value.certificate}
    for asset in (link.asset for link in links if link.asset and link.role == "equipment"):
        for entry in () if asset in taken else history.in_force(history.of_asset(asset), run.work_date):
            if not isinstance(certificate := entry.record, OutsideCalibration):
                continue
            for value in certificate.values.filter(quantity__in=kinds - {"other"}, withdrawn="")[:1]:
                yield (
                    f"{asset} took part, and {certificate} states its {value.label.lower()}. The result has "
                    "neither that correction nor its uncertainty: they are chosen in the run's form."
                )
