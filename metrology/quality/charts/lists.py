"""The list of control charts, and that of one chart's checks."""

from django.db.models import Q

from metrology.quality.charts import rules
from metrology.web.lists import Filter, List

CHARTS = List(
    "control-charts",
    "Sensor or lot",
    [Filter("state", "State", {"in-use": ("In use", Q(ended="")), "ended": ("Ended", ~Q(ended=""))})],
    {"number": "pk", "sensor": "asset__name", "lot": "lot__code"},
    "-number",
    {
        "Chart": "pk",
        "Sensor": "asset",
        "Control liquid": "lot.code",
        "Temperature (°C)": "temperature",
        "Result": "label",
        "Centre": "centre",
        "s": "s",
        "Unit": "unit",
        "Begun": "begun",
        "Ended because": "ended",
        "Simulated": "asset.simulated",
    },
)
CHECKS = List(
    "checks",
    "Run, cause or decision",
    [Filter.of("verdict", "Verdict", ((one, one.capitalize()) for one in rules.VERDICTS))],
    {"date": "run__work_date", "value": "value"},
    "-date",
    {
        "Date": "run.work_date",
        "Run": "run_id",
        "Value": "value",
        "Unit": "unit",
        "From the centre, over s": "score",
        **{key.capitalize(): key for key in ("verdict", "cause", "decision")},
        "Decided by": "decided_by",
        "Simulated": "run.is_simulated",
    },
)
