"""All that some links rest on. A fault can come to them by no other way, so the rest need not be followed."""

from collections.abc import Iterable
from typing import Any

from metrology.runs.models import Link, Result, Run

_COLUMNS = (
    *("role", "lot", "asset", "value__certificate__asset"),
    *("calibration", "calibration__run", "calibration__run__item"),
)


class Upstream:
    """The ids of the calibrations' results and runs, and of the lots and assets that any of them names."""

    def __init__(
        self, links: Iterable[Link], results: Iterable[Result] = (), runs: Iterable[Run] = ()
    ) -> None:
        self.results, self.runs = set[int](), {run.pk for run in runs}
        self.lots, self.assets = set[int | None](), set[int | None]()
        rows: list[Any] = [("", None, None, None, *_keys(one)) for one in results]
        rows += [
            (one.role, one.lot_id, one.asset_id, asset_of(one), *_keys(one.calibration)) for one in links
        ]
        while rows:
            rows = self._above(rows)

    def _above(self, rows: list[Any]) -> list[Any]:
        used, named = [], set()
        for role, lot, asset, certified, *calibration in rows:
            self.lots.add(lot)
            self.assets |= {asset, certified}
            used.append(calibration)
            named |= {asset} if role == "equipment" else set()
        if named:  # work that only names an instrument rests on one of its calibrations
            theirs = Run.objects.filter(item__in=named, purpose=Run.Purpose.CALIBRATION)
            used += theirs.order_by().values_list("result", "pk", "item")
        new = {result for result, _, _ in used if result} - self.results
        self.results |= new
        self.runs |= {run for _, run, _ in used if run}
        self.assets |= {item for _, _, item in used}
        return list(Link.objects.filter(result__in=new).order_by().values_list(*_COLUMNS)) if new else []


def asset_of(link: Link) -> int | None:
    return link.value.certificate.asset_id if link.value and link.value.certificate else link.asset_id


def _keys(result: Result | None) -> tuple[int | None, ...]:
    return (result.pk, result.run_id, result.run.item_id) if result else (None, None, None)
