"""All that some links rest on. A fault can come to them by no other way, so the rest need not be followed."""

from collections.abc import Iterable

from django.db.models import Q

from metrology.runs.models import Link, Result, Run

_COLUMNS = ("role", "calibration", "lot", "asset", "value__certificate__asset")


class Upstream:
    """The ids of the calibrations' results and runs, and of the lots and assets that any of them names."""

    def __init__(self, links: Iterable[Link], results: Iterable[int] = (), runs: Iterable[int] = ()) -> None:
        self.results, self.runs = set[int](), set(runs)
        self.lots, self.assets = set[int | None](), set[int | None]()
        rows = [(one.role, one.calibration_id, one.lot_id, one.asset_id, asset_of(one)) for one in links]
        rows += [("", pk, None, None, None) for pk in results]
        while rows:
            self.lots |= {lot for _, _, lot, _, _ in rows}
            self.assets |= {asset for *_, own, certified in rows for asset in (own, certified)}
            # Work that only names an instrument rests on one of its calibrations.
            named = {asset for role, _, _, asset, _ in rows if role == "equipment"}
            theirs = Run.objects.filter(item__in=named, purpose=Run.Purpose.CALIBRATION)
            used = {row[1] for row in rows} | set(theirs.values_list("result", flat=True))
            new = {pk for pk in used if pk} - self.results
            self.results |= new
            rows = list(Link.objects.filter(result__in=new).order_by().values_list(*_COLUMNS))
        for run, item in (
            Result.objects.filter(pk__in=self.results).order_by().values_list("run", "run__item")
        ):
            self.runs.add(run)
            self.assets.add(item)

    @property
    def suspected(self) -> Q:
        """For the nonconformities whose subject is among them."""
        return Q(lot__in=self.lots) | Q(asset__in=self.assets) | Q(calibration__in=self.runs)


def asset_of(link: Link) -> int | None:
    return link.value.certificate.asset_id if link.value and link.value.certificate else link.asset_id
