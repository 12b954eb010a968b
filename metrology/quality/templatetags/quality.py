"""What pages of the apps below show of this one, without importing it."""

from typing import Any

from django import template

from metrology.quality.impact import holding
from metrology.register.models import Asset, Lot

register = template.Library()
register.simple_tag(holding.undecided)
SHOWN = 10


@register.simple_tag
def charts_of(subject: Asset | Lot) -> dict[str, Any]:
    found = list(subject.charts.select_related("asset", "lot")[: SHOWN + 1])
    words = subject.name if isinstance(subject, Asset) else subject.code
    return {"newest": found[:SHOWN], "words": words, "has_more": len(found) > SHOWN}
