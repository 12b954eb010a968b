"""Example H.1 of JCGM 100:2008, in nanometres, as each contestant of the benchmark states it.

Each function goes from the stated inputs to the result's standard uncertainty. It imports its own library,
so that a process's memory is that contestant's alone.
"""

import math
from typing import Any

FORMULA = "standard + d1 + d2 + d3 - standard * (d_alpha * (theta + cycle) + alpha * d_theta)"
ROOT_2, ROOT_3 = math.sqrt(2), math.sqrt(3)
# By name: the value, u, the degrees of freedom and the distribution.
INPUTS = {
    "standard": (50_000_623.0, 25.0, 18, "normal"),
    "d1": (215.0, 5.8, 24, "normal"),
    "d2": (0.0, 3.9, 5, "normal"),
    "d3": (0.0, 6.7, 8, "normal"),
    "alpha": (11.5e-6, 2e-6 / ROOT_3, math.inf, "rectangular"),
    "theta": (-0.1, 0.2, math.inf, "normal"),
    "cycle": (0.0, 0.5 / ROOT_2, math.inf, "arcsine"),
    "d_alpha": (0.0, 1e-6 / ROOT_3, 50, "rectangular"),
    "d_theta": (0.0, 0.05 / ROOT_3, 2, "rectangular"),
}


def length(x: dict[str, Any]) -> Any:
    expansion = x["d_alpha"] * (x["theta"] + x["cycle"]) + x["alpha"] * x["d_theta"]
    return x["standard"] + x["d1"] + x["d2"] + x["d3"] - x["standard"] * expansion


def ours(trials: int) -> float:
    from methods.uncertainty import covariance, inputs, monte_carlo, quantity

    result = length({name: quantity.Quantity.of(inputs.Input(name, *row)) for name, row in INPUTS.items()})
    if trials:
        return monte_carlo.simulate([result], trials, 0.99)[0].u
    return covariance.uncertainty_and_dof(result)[0]


def gtc(trials: int) -> float:
    import GTC

    result = length({name: GTC.ureal(*row[:3], label=name) for name, row in INPUTS.items()})
    GTC.dof(result)
    return GTC.uncertainty(result)


def plain_numpy(trials: int) -> float:
    """Whole arrays on one thread, with the same outputs: mean, u and the coverage interval."""
    import numpy as np

    random, drawn = np.random.default_rng(1), {}
    for name, (value, u, dof, shape) in INPUTS.items():
        if shape == "rectangular":
            drawn[name] = random.uniform(value - ROOT_3 * u, value + ROOT_3 * u, trials)
        elif shape == "arcsine":
            drawn[name] = value + ROOT_2 * u * np.sin(random.uniform(-np.pi / 2, np.pi / 2, trials))
        elif dof < math.inf:
            drawn[name] = value + u * random.standard_t(dof, trials)
        else:
            drawn[name] = random.normal(value, u, trials)
    outputs = length(drawn)
    outputs.mean()
    np.quantile(outputs, [0.005, 0.995])
    return float(outputs.std(ddof=1))


def metrolopy(trials: int) -> float:
    import metrolopy as peer

    def stated(value: float, u: float, dof: float, shape: str) -> Any:
        if trials and shape == "rectangular":
            return peer.gummy(peer.UniformDist(center=value, half_width=ROOT_3 * u))
        if trials and shape == "arcsine":
            return peer.gummy(peer.ArcSinDist(center=value, half_width=ROOT_2 * u))
        return peer.gummy(value, u, dof=dof)

    result = length({name: stated(*row) for name, row in INPUTS.items()})
    if not trials:
        float(result.dof)
        return float(result.u)
    result.sim(trials)
    result.p, result.cimethod = 0.99, "symmetric"
    list(result.cisim)
    return float(result.usim)


def suncal(trials: int) -> float:
    import suncal as peer

    model = peer.Model(f"length = {FORMULA}")
    for name, (value, u, dof, shape) in INPUTS.items():
        variable = model.var(name).measure(value)
        if shape == "rectangular":
            variable.typeb(dist="uniform", a=ROOT_3 * u, df=dof)
        elif shape == "arcsine":
            variable.typeb(dist="arcsine", a=ROOT_2 * u)
        elif dof < math.inf and trials:
            variable.typeb(dist="t", scale=u, df=dof)
        else:
            variable.typeb(dist="normal", std=u, df=dof)
    if not trials:
        return float(model.calculate_gum().uncertainty["length"])
    result = model.monte_carlo(samples=trials)
    result.expand("length", conf=0.99)
    return float(result.uncertainty["length"])
