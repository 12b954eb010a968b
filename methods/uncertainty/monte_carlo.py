"""Propagation of distributions (JCGM 101), by repeating the steps that computed each quantity."""

import math
import os
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

import numpy as np

from methods.arrays import Array
from methods.refusal import Refusal
from methods.uncertainty.coverage import probability
from methods.uncertainty.estimate import Estimate
from methods.uncertainty.inputs import Input
from methods.uncertainty.quantity import Quantity, Step, inputs_of
from methods.uncertainty.sampling import Sampler

MIN_TRIALS, MAX_TRIALS = 1000, 20_000_000
BLOCK = 32_768  # a block's arrays stay in the processor's cache
BLOCK_VALUES = 4_000_000  # a long model gets shorter blocks
BINS = 60
MAX_SIZE = 1e300  # the most trials of this size still have a finite sum


@dataclass(frozen=True)
class Simulation:
    trials: int
    seed: int
    mean: float
    u: float
    low: float
    high: float
    noise: float
    """The standard deviation of the interval's ends, from the limited number of trials."""
    edges: list[float]
    counts: list[int]
    linearised: list[str]
    has_variance: bool
    """Student's t has none up to two degrees of freedom. `u` then does not settle, but the interval does."""


@dataclass(frozen=True)
class Validation:
    verdict: str
    tolerance: float
    distance: float


def simulate(quantities: Sequence[Quantity], trials: int, coverage: float, seed: int = 1) -> list[Simulation]:
    """The same seed gives the same numbers, however many processors share the work."""
    if trials * (1 - coverage) < 20:
        raise Refusal(
            f"{trials} Monte Carlo trials are too few for a coverage of {coverage:g}. Ask for more."
        )
    together = max(1, MAX_TRIALS // trials)  # bounds the memory
    simulations = []
    for first in range(0, len(quantities), together):
        batch = quantities[first : first + together]
        for quantity, outputs in zip(batch, _run(batch, trials, seed), strict=True):
            simulations.append(_summarise(quantity, outputs, probability(coverage), seed))
    return simulations


def validate(first_order: Estimate, simulation: Simulation) -> Validation:
    """JCGM 101, 8, to two digits of u. A miss that the trials' own noise could explain is undecided."""
    distance = max(
        abs(first_order.value - first_order.U - simulation.low),
        abs(first_order.value + first_order.U - simulation.high),
    )
    digits = int(f"{first_order.u:.1e}".partition("e")[2]) - 1
    tolerance = 10.0**digits / 2 if first_order.u else 0.0
    if distance <= max(tolerance, 4 * math.ulp(first_order.value)):
        verdict = "valid"
    else:
        verdict = "undecided" if distance <= tolerance + 3 * simulation.noise else "not-valid"
    return Validation(verdict, tolerance, distance)


def _steps(quantities: Sequence[Quantity]) -> list[Step]:
    """Every step once, after those that it needs. Without recursion: a sum may be thousands deep."""
    ordered, seen = [], set()
    pending = [(quantity.step, False) for quantity in quantities]
    while pending:
        step, ready = pending.pop()
        if not isinstance(step, Step):
            continue
        if ready:
            ordered.append(step)
        elif id(step) not in seen:
            seen.add(id(step))
            pending += [(step, True), *((operand, False) for operand in step.operands)]
    return ordered


def _run(quantities: Sequence[Quantity], trials: int, seed: int) -> Array:
    steps, sampler = _steps(quantities), Sampler(inputs_of(quantities))
    block = max(256, min(BLOCK, BLOCK_VALUES // (1 + len(steps) + len(sampler.inputs))))
    outputs = np.empty((len(quantities), trials))

    def fill(start: int) -> None:
        count = min(block, trials - start)
        drawn = sampler.draw(np.random.Generator(np.random.SFC64([seed, start])), count)
        computed: dict[int, Any] = {}

        def value_of(node: Step | Input | float) -> Any:
            if isinstance(node, Step):
                return computed[id(node)]
            return drawn[node.id] if isinstance(node, Input) else node

        with np.errstate(all="ignore"):
            for step in steps:
                computed[id(step)] = step.function(*map(value_of, step.operands))
        for row, quantity in zip(outputs, quantities, strict=True):
            row[start : start + count] = value_of(quantity.step)

    with ThreadPoolExecutor(min(os.cpu_count() or 1, 8)) as pool:
        list(pool.map(fill, range(0, trials, block)))
    return outputs


def _summarise(quantity: Quantity, outputs: Array, coverage: float, seed: int) -> Simulation:
    trials = len(outputs)
    outputs.sort()
    if not np.isfinite(outputs[[0, -1]]).all():
        raise Refusal(
            f"the model has no finite value in {np.sum(~np.isfinite(outputs))} of {trials} Monte Carlo "
            "trials: an input's distribution reaches outside the model's domain. Give that input a bounded "
            "distribution."
        )
    if (largest := np.abs(outputs[[0, -1]]).max()) > MAX_SIZE:
        raise Refusal(f"the Monte Carlo trials reach {largest:.1e}, too large to sum. Check the units.")
    tail = (1 - coverage) / 2
    rank, step = round(tail * trials), math.ceil(math.sqrt(trials * tail * (1 - tail)))
    ends = (rank - 1, trials - rank - 1)
    noise = max(outputs[end + step] - outputs[end - step] for end in ends) / 2
    low, high = (float(outputs[end]) for end in ends)

    edges = np.linspace(low - (high - low) / 2, high + (high - low) / 2, BINS + 1)
    counts = np.diff(np.searchsorted(outputs, edges))
    mean = float(outputs.mean())
    outputs -= mean
    u = math.sqrt(np.einsum("i,i", outputs, outputs) / (trials - 1)) if high > low else 0.0
    if not math.isfinite(u):
        raise Refusal("the Monte Carlo trials spread too widely to have a standard deviation.")
    linearised = sorted({step.linearises for step in _steps([quantity])} - {""})
    heavy = any(one.u and one.dof <= 2 and one.distribution == "normal" for one in quantity.inputs.values())
    return Simulation(
        trials, seed, mean, u, low, high, float(noise), edges.tolist(), counts.tolist(), linearised, not heavy
    )
