"""Control charts, rounds and nonconformities in bulk."""

from collections.abc import Sequence
from random import Random

from metrology.accounts.models import User
from metrology.quality.models import ControlChart, ControlPoint, Nonconformity, Round
from studies.scale.filling.loader import Loader

CENTRE, S = 0.302, 0.0007


class Quality:
    def __init__(self, loader: Loader, random: Random, managers: Sequence[User]) -> None:
        self.loader, self.random, self.managers = loader, random, managers

    def chart(self, asset: int | None, lot: int) -> int:
        watched = {"asset": asset, "lot": lot, "method": "hot-ball", "quantity": "conductivity"}
        limits = {"temperature": 20.0, "centre": CENTRE, "s": S, "every": 30, "begun": str(self.loader.day)}
        return self.loader.add(
            ControlChart, f"Control chart {self.loader.next(ControlChart)}", watched | limits
        )

    def point(self, chart: int, run: int) -> None:
        found = {"value": CENTRE + S * self.random.uniform(-2, 2), "unit": "W/(m K)", "verdict": "passed"}
        self.loader.add(ControlPoint, f"Check in run {run}", {"chart": chart, "run": run} | found)

    def round(self, result: int, sample: str) -> None:
        name, provider = f"Round {self.loader.next(Round)}", "A simulated provider"
        about = {"kind": "test", "provider": provider, "name": name, "result": result, "sample": sample}
        assigned = {"value": round(self.random.gauss(0.52, 0.002), 4), "U": 0.004, "k": 2}
        self.loader.add(
            Round, f"{name} of {provider}", about | {"quantity": "conductivity", "assigned": assigned}
        )

    def nonconformity(self, **subject: object) -> None:
        raised = {"raised_by": self.random.choice(self.managers).pk, "raised": self.loader.at.isoformat()}
        stated = {"finding": "A simulated finding: its readings are in doubt."} | raised | subject
        self.loader.add(Nonconformity, f"Nonconformity {self.loader.next(Nonconformity)}", stated)

    def closed_case(self, asset: int) -> None:
        closed = {"closed_by": self.random.choice(self.managers).pk, "closed": self.loader.at.isoformat()}
        self.nonconformity(asset=asset, conclusion="A loose cable, which changed no reading.", **closed)
