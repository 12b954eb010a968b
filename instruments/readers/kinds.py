"""The kinds of data file, by name."""

from methods.catalogue import METHODS
from methods.declaration import LOGGED_TIME, Column, Layout

LAYOUTS = {
    field.layout.name: field.layout
    for method in METHODS.values()
    for field in (*method.inputs, *method.calibration, *method.reference, *method.sample)
    if field.layout
}
TRACE = Layout(
    "trace",
    (
        LOGGED_TIME,
        Column("value", (), first_channel=True),
    ),
    example="Time (s),Voltage (V)",
)
"""Any recorder's first channel, whatever it measures."""
KINDS = LAYOUTS | {TRACE.name: TRACE}
