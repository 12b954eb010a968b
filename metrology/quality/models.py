"""Django looks here for the records that each part of this app declares."""

from metrology.quality.charts.models import ControlChart, ControlPoint
from metrology.quality.drift.models import DriftLimit
from metrology.quality.impact.models import Decision, Nonconformity, Trial
from metrology.quality.proficiency.models import Round

__all__ = ["ControlChart", "ControlPoint", "Decision", "DriftLimit", "Nonconformity", "Round", "Trial"]
