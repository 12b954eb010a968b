"""What pages of the apps below show of this one, without importing it."""

from django import template

from metrology.quality.impact import holding

register = template.Library()
register.simple_tag(holding.open_cases)
