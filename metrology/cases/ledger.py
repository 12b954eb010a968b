"""The inputs of one case: one for each id, and the correlations between them."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from methods.refusal import Refusal, at
from methods.uncertainty.covariance import correlated_groups, correlation_matrix
from methods.uncertainty.inputs import Input, correlate
from methods.uncertainty.quantity import Quantity, same_input
from metrology.cases import keys
from metrology.cases.statements import stated_input


class Ledger:
    def __init__(self, scope: str, link: str, inherited: Iterable[Input]) -> None:
        self.scope, self.link = scope, link
        self._inputs: dict[str, Input] = {}
        # By name, each input with the sample that it belongs to, if to any.
        self._named: dict[str, list[tuple[str | None, Input]]] = defaultdict(list)
        for stated in inherited:
            self.enter(stated, [])

    def quantity(
        self, statement: Any, path: str, label: str, unit: str, names: list[str], sample: str | None = None
    ) -> Quantity:
        if not isinstance(statement, dict):
            return Quantity.exact(keys.number(statement))
        stated = stated_input(statement, id=f"{self.scope}/{path}", label=label, link=self.link, unit=unit)
        return self.enter(stated, names, sample)

    def enter(self, stated: Input, names: list[str], sample: str | None = None) -> Quantity:
        if stated.id not in self._inputs:
            self._inputs[stated.id] = stated
            self._named[f"id:{stated.id}"].append((sample, stated))
        known = self._inputs[stated.id]
        known.correlations.update(same_input(known, stated).correlations)
        for name in names:
            self._named[name].append((sample, known))
        # The copy shares the correlations, and has this statement's k for an En.
        return Quantity.of(known if known.k == stated.k else replace(known, k=stated.k))

    def correlate(self, rows: list[Any]) -> None:
        for number, row in enumerate(rows, start=1):
            with at(f"correlation {number}"):
                keys.table(row, ("between", "r"), required=("between", "r"))
                with at("r"):
                    r = keys.number(row["r"], -1, 1)
                with at("between"):
                    if len(keys.items(row["between"], 2)) != 2:
                        raise Refusal("it needs the names of two inputs.")
                    firsts, seconds = (self._find(keys.text(name)) for name in row["between"])
                across = len(firsts) == len(seconds) == 1
                pairs = [
                    (a, b)
                    for of_a, a in firsts
                    for of_b, b in seconds
                    if across or of_a == of_b or None in (of_a, of_b)
                ]
                if not pairs:
                    raise Refusal("no sample has both of these inputs.")
                for a, b in pairs:
                    correlate(a, b, r)
        if rows:
            self._check_matrices()

    def _find(self, name: str) -> list[tuple[str | None, Input]]:
        if found := self._named.get(name) or self._named.get(f"id:{name}"):
            return found
        known = ", ".join(name for name in self._named if not name.startswith("id:"))
        raise Refusal(f"no uncertain input is named {name!r}. The names: {known[:300]}.")

    def _check_matrices(self) -> None:
        """Each sample's inputs with the common ones. No result combines the inputs of two samples."""
        owned = [pair for pairs in self._named.values() for pair in pairs if pair[1].correlations]
        for sample in {owner for owner, _ in owned}:
            inputs = {stated.id: stated for owner, stated in owned if owner in (None, sample)}
            for group in correlated_groups(inputs):
                correlation_matrix(group)
