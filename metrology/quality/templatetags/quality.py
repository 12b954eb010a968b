"""What pages of the apps below show of this one, without importing it."""

from typing import Any

from django import template

from metrology.quality.impact import holding
from metrology.quality.impact.models import Nonconformity
from metrology.register.models import Asset, Lot
from metrology.runs import history

register = template.Library()
register.simple_tag(holding.undecided)
SHOWN = 10


@register.simple_tag
def charts_of(subject: Asset | Lot) -> dict[str, Any]:
    found = list(subject.charts.select_related("asset", "lot")[: SHOWN + 1])
    words = subject.name if isinstance(subject, Asset) else subject.code
    return {"newest": found[:SHOWN], "words": words, "has_more": len(found) > SHOWN}


@register.simple_tag
def doubting_calibrations(asset: Asset) -> list[Nonconformity]:
    found = holding.doubting(holding.in_force(history.of_asset(asset)))
    return [one for one in found if one.asset_id != asset.pk]
