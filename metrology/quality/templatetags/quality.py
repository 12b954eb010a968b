"""What pages of the apps below show of this one, without importing it."""

from typing import Any

from django import template

from metrology.quality.impact import holding
from metrology.register.models import Asset, Lot
from metrology.runs import history, validity

register = template.Library()
register.simple_tag(holding.undecided)
SHOWN = 10


@register.simple_tag
def charts_of(subject: Asset | Lot) -> dict[str, Any]:
    found = list(subject.charts.select_related("asset", "lot")[: SHOWN + 1])
    words = subject.name if isinstance(subject, Asset) else subject.code
    return {"newest": found[:SHOWN], "words": words, "has_more": len(found) > SHOWN}


@register.simple_tag
def doubting_calibrations(asset: Asset) -> dict[str, Any]:
    results = holding.in_force(history.of_asset(asset))
    return {
        "nonconformities": [one for one in holding.doubting(results) if one.asset_id != asset.pk],
        "fallen": [found for one in results for found in validity.fallen_under(one)],
    }
