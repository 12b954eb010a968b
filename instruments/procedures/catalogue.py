"""Every procedure. A new one is added here and nowhere else."""

from instruments.procedures import bath, comparisons, flash, hot_ball, spectrum, thermistor

_LISTED = (
    hot_ball.CYCLES,
    hot_ball.POWER_SWEEP,
    thermistor.PULSES,
    flash.SHOTS,
    spectrum.SWEEPS,
    comparisons.THERMOMETER_COMPARISON,
    comparisons.POWER_CHECK,
    bath.STABLE_BATH,
)
PROCEDURES = {procedure.name: procedure for procedure in _LISTED}
