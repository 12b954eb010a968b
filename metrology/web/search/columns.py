"""What each list searches. By their labels, since these models stand above this package."""

SEARCHED = {
    "accounts.user": ("username", "full_name"),
    "audit.entry": ("record_name", "reason"),
    "certificates.certificate": (
        *("number", "run__item__name", "run__item__serial", "run__customer"),
        "result__samples",
    ),
    "quality.controlchart": ("asset__name", "lot__code"),
    "quality.controlpoint": ("run__id", "cause", "decision"),
    "quality.nonconformity": ("id", "finding", "asset__name", "lot__code"),
    "quality.round": ("provider", "name", "sample", "result__run__item__name"),
    "register.asset": ("name", "serial", "maker", "model", "owner", "location"),
    "register.capability": ("method", "quantity", "unit"),
    "register.lot": ("code", "liquid", "description", "supplier"),
    "register.outsidecalibration": ("number", "laboratory"),
    "register.referencevalue": ("certificate__asset__name", "certificate__number", "quantity"),
    "runs.run": ("id", "method", "item__name", "customer", "recorded_by__full_name", "result__samples"),
}
INDEXED = (
    *("audit.entry", "certificates.certificate", "quality.round", "register.asset", "register.lot"),
    *("register.referencevalue", "runs.run"),
)
"""The lists that grow too long to be read through at each search."""
NUMBERED = {
    "certificates.certificate": {"run": "run"},
    "quality.controlchart": {"control chart": "pk"},
    "quality.controlpoint": {"run": "run"},
    "quality.nonconformity": {"nonconformity": "pk"},
    "runs.run": {"run": "pk"},
}
"""A name as the pages print it, such as "Run 25", finds that one record. By its noun, the column."""
