"""What pages of the apps below show of acquisitions, without importing them."""

from django import template
from django.db.models import QuerySet

from metrology.acquisition import connection_test, targets
from metrology.acquisition.models import Claim

register = template.Library()
register.simple_tag(targets.targets, name="targets_of")
register.simple_tag(connection_test.latest, name="connection_test")


@register.simple_tag
def doubtful_outputs() -> QuerySet[Claim]:
    return Claim.objects.exclude(doubt="").select_related("asset")
