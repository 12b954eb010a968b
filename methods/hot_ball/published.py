"""The paper's own budget, eq 22 and 23."""

import numpy as np

from methods.case import Case
from methods.hot_ball.sensor import Reference, Sensor
from methods.refusal import Refusal
from methods.uncertainty.covariance import standard_uncertainty
from methods.uncertainty.curve import Curve
from methods.uncertainty.quantity import Quantity


def conductivity(case: Case, sensor: Sensor, name: str, ratio: Quantity, same: Reference | None) -> Quantity:
    """Eq 22, but for the resolution, which both budgets count alike."""
    k = sensor.xi.exact().conductivity(ratio, same.xi if same else None)
    residual_sd = _residual_sd(sensor.xi.curve)
    if sensor.xi.published:
        fit = case.error("published/fit", "Fit of the ξ-curve, u(f)", "W/K", residual_sd)
        k += sensor.xi.slope(ratio.value, k.value / ratio.value) * Quantity.of(fit)
    else:
        k += ratio.value * Quantity.of(
            case.error("published/fit", "Fit of the ξ-curve, u(f)", "1/m", residual_sd)
        )
    if same:
        return k + (same.conductivity - same.conductivity.value)
    known = sorted((r.conductivity.value, standard_uncertainty(r.conductivity)) for r in sensor.references)
    u = float(np.interp(k.value, [value for value, _ in known], [u for _, u in known]))
    return k + Quantity.of(
        case.error(f"published/{name}", "Reference value, u(s), interpolated", "W/(m K)", u)
    )


def water_content(case: Case, curve: Curve, k: Quantity) -> Quantity:
    """Eq 23, but for the resolution."""
    fit = case.error("published/water-fit", "Fit of the water-content curve, u(f)", "%", _residual_sd(curve))
    return curve.exact()(k) + Quantity.of(fit)


def _residual_sd(curve: Curve) -> float:
    if curve.residual_sd is None:
        raise Refusal("the published budget needs the fit's residuals, and so one more reference.")
    return curve.residual_sd
