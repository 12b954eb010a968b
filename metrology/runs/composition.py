"""A run as a case, with the register's records filled in and a link to each."""

from collections.abc import Callable, Mapping, Sequence
from operator import attrgetter
from typing import Any

from methods.calibration import Calibration
from methods.declaration import Field
from methods.liquids.library import LIQUIDS, is_ethanol_water
from methods.liquids.source import TABLE_REACH
from methods.refusal import Refusal
from metrology.cases import loader
from metrology.cases.reading import headings
from metrology.register import files
from metrology.register.models import Asset, Capability, Lot, RawFile, Recorder, ReferenceValue
from metrology.register.uploads import TYPED
from metrology.report.handy_units import from_typed
from metrology.runs import lot_values
from metrology.runs.models import Link, Result, Run

Row = Mapping[str, Any]


class Composition:
    def __init__(self, run: Run) -> None:
        self.run, self.method, self.entries = run, run.declaration, run.entries
        self.number = run.results.count() + 1
        self._links: dict[tuple[Any, ...], Link] = {}
        self._reference_names: dict[int, str] = {}
        self._gives_water_content = False
        self.case = self._case()

    @property
    def links(self) -> list[Link]:
        return list(self._links.values())

    def _case(self) -> dict[str, Any]:
        entries, method = self.entries, self.method
        if self.run.item:
            self._link("item", asset=self.run.item)
        for asset in Asset.objects.filter(pk__in=entries.get("standards", [])):
            self._link("equipment", asset=asset)
        uses = {role: self._use(role, pk) for role, pk in entries.get("uses", {}).items()}
        references = [self._reference(row) for row in entries.get("references", [])]
        samples = [self._sample(row) for row in entries.get("samples", [])]
        inputs = self._values(entries.get("inputs", {}), method.inputs)
        self._add_own_inputs(inputs, samples)
        self._add_checks(samples)
        if (
            method.is_check
            and self.run.purpose == Run.Purpose.CALIBRATION
            and not any("reference" in one for one in samples)
        ):
            raise Refusal(
                "A check needs a value to compare with: a lot's own value within 0.5 K of the work, or a "
                "row under Comparisons."
            )
        model = _unique(
            [
                (row["name"], {"formula": row["formula"], "unit": row.get("unit", "")})
                for row in entries.get("model", [])
            ]
        )
        case: dict[str, Any] = {
            "format": loader.FORMAT,
            "method": method.name,
            "simulated": False,
            "temperature": self._quantity(entries["temperature"]) if "temperature" in entries else None,
            "options": entries.get("options"),
            "inputs": inputs,
            "uses": uses,
            "calibration": self._values(entries.get("calibration", {}), method.calibration),
            "references": references,
            "samples": samples,
            "model": model,
            "terms": [from_typed(method, row["quantity"], row) for row in entries.get("terms", [])],
            "correlations": [
                {"between": [row["first"], row["second"]], "r": row["r"]}
                for row in entries.get("correlations", [])
            ],
            "capability": Capability.table(method.name, list(model or method.results)),
        }
        case["simulated"] = self.run.simulated or any(map(_is_simulated, self.links))
        return {key: value for key, value in case.items() if value not in (None, {}, [])}

    def _use(self, role: str, pk: int) -> str:
        used = Run.objects.get(pk=pk)
        if used.result is None:
            raise Refusal(f"{used} has no result at present. Evaluate it first.")
        item = self.run.item
        if item and used.item and used.item != item and used.item.kind == item.kind:
            raise Refusal(f"{used} calibrated {used.item}, and this work is with {item}.")
        self._link(role, calibration=used.result)
        for link in used.result.links.filter(role="reference", lot__isnull=False):
            self._reference_names[link.lot_id or 0] = link.name
        self._gives_water_content |= "water_curve" in used.result.document["calibration"]
        return _case_path(pk)

    def _reference(self, row: Row) -> dict[str, Any]:
        lot = Lot.objects.get(pk=row["lot"])
        keys, values = lot_values.as_reference(
            lot, self.run.work_date, self._celsius(), self.entries.get("nominal", False)
        )
        self._link("reference", lot.code, lot=lot)
        for value in values:
            self._link("reference", value=value)
        self._reference_names[lot.pk] = lot.code
        self._gives_water_content |= "water_content" in keys
        return keys | self._values(row, self.method.reference)

    def _sample(self, row: Row) -> dict[str, Any]:
        sample: dict[str, Any] = {"name": row.get("name"), **self._values(row, self.method.sample)}
        if "lot" not in row:
            return sample
        lot, declared = Lot.objects.get(pk=row["lot"]), {field.key for field in self.method.sample}
        sample["name"] = sample["name"] or lot.code
        self._link("sample", sample["name"], lot=lot)
        if "same_as" in declared and lot.pk in self._reference_names:
            sample["same_as"] = self._reference_names[lot.pk]
        if "ethanol_water" in declared and not is_ethanol_water(lot.liquid):
            sample["ethanol_water"] = False
        self._take_from_lot(sample, lot)
        has = {key: key in sample for key in ("density", "specific_heat")}
        gives = {  # the results that need more than the readings
            "water_content": self._gives_water_content and sample.get("ethanol_water", True),
            "specific_heat": has["density"] or "liquid" in sample,
            "conductivity": self.method.matter != "solids" or all(has.values()),
        }
        for key, value in lot_values.to_compare_with(lot, self.run.work_date, self._celsius()).items():
            if key in self.method.results and gives.get(key, True):
                sample.setdefault("reference", {})[key] = value.in_case()
                self._link("comparison", value=value)
        return sample

    def _take_from_lot(self, sample: dict[str, Any], lot: Lot) -> None:
        """What the form left empty: the lot's own value, or else the literature's."""
        declared = {field.key for field in self.method.sample}
        for key in (field.key for field in self.method.sample if field.of_lot and field.key not in sample):
            if value := lot_values.own_value(lot, key, self.run.work_date, self._celsius(), TABLE_REACH):
                sample[key] = value.in_case()
                self._link("property", value=value)
            elif "liquid" in declared and key in LIQUIDS[lot.liquid].sources:
                sample["liquid"] = lot.liquid
                if lot.literature_relative_u:
                    sample["literature_relative_u"] = lot.literature_relative_u

    def _add_own_inputs(self, inputs: dict[str, Any], samples: list[dict[str, Any]]) -> None:
        for row in self.entries.get("own_inputs", []):
            statement = self._quantity(row["value"])
            if isinstance(statement, dict) and row.get("unit") not in (
                None,
                statement.get("unit") or row.get("unit"),
            ):
                raise Refusal(
                    f"The register has {row['name']} in {statement['unit']}, not {row['unit']}. "
                    "Nothing is converted."
                )
            if isinstance(statement, dict):
                statement = (
                    {"unit": row.get("unit", "")}
                    | statement
                    | ({"label": f"{row['name']}: {statement['label']}"} if "label" in statement else {})
                )
            for table in _named(samples, row["sample"]) if "sample" in row else [inputs]:
                if row["name"] in table:
                    raise Refusal(f"The input {row['name']} is stated twice, or its name is taken.")
                table[row["name"]] = statement

    def _add_checks(self, samples: list[dict[str, Any]]) -> None:
        for rows, key in (("comparisons", "reference"), ("specifications", "specification")):
            for row in self.entries.get(rows, []):
                typed = {name: value for name, value in row.items() if name not in ("sample", "quantity")}
                stated = from_typed(self.method, row["quantity"], typed)
                for sample in _named(samples, row.get("sample")):
                    if row["quantity"] in sample.setdefault(key, {}):
                        raise Refusal(
                            f"{sample['name']} has a {key} for {row['quantity']} already, "
                            "from its lot or another row."
                        )
                    sample[key][row["quantity"]] = (
                        self._quantity(stated["value"]) if "value" in row else stated
                    )

    def _values(self, row: Row, fields: Sequence[Field]) -> dict[str, Any]:
        own = ReferenceValue.objects.filter(certificate__asset=self.run.item)
        for field in (field for field in fields if field.of_standard and field.key in row):
            if own.filter(pk=row[field.key].get("register")).exists():
                raise Refusal(f"{field.label}: {self.run.item} cannot be its own reference.")
        for field in (field for field in fields if field.layout and field.required and field.key not in row):
            whose = row.get("name") or (Lot.objects.get(pk=row["lot"]) if "lot" in row else "This work")
            raise Refusal(
                f"{whose} has no {field.label.lower()}. Upload them, or save a draft and acquire them."
            )
        convert = {"files": self._paths, "quantity": self._quantity}
        return {
            f.key: convert[f.kind](row[f.key]) if f.kind in convert else row[f.key]
            for f in fields
            if f.key in row
        }

    def _quantity(self, statement: Row) -> Any:
        if "register" in statement:
            value = ReferenceValue.objects.get(pk=statement["register"]).as_of(self.run.work_date)
            self._link("input", value=value)
            return value.in_case()
        return statement["value"] if set(statement) == {"value"} else statement

    def _paths(self, chosen: Row) -> Any:
        stored = {
            str(one.pk): one for one in RawFile.objects.filter(pk__in=chosen["ids"]).order_by("name", "pk")
        }
        if chosen.get("typed"):
            stored[TYPED] = files.store("typed-readings.txt", chosen["typed"].encode())
        named = {"columns": names} if (names := headings(chosen.get("columns", ""))) else {}
        stated = []
        for key, file in stored.items():
            path = _file_path(file)
            self._link("readings", path[:300], file=file)
            for recorder in Recorder.objects.filter(file__sha256=file.sha256).exclude(asset=self.run.item):
                self._link("equipment", asset=recorder.asset)
            directions = named | chosen.get("directions", {}).get(key, {})
            stated.append({"path": path, **directions} if directions else path)
        return stated

    def _celsius(self) -> float:
        if self.run.celsius is None:
            raise Refusal("Give the temperature of the work.")
        return self.run.celsius

    def _link(self, role: str, name: str = "", **target: Any) -> None:
        self._links.setdefault((role, name, *target.values()), Link(role=role, name=name, **target))


def surroundings(
    run: Run,
    number: int,
    links: Sequence[Link],
    document_of: Callable[[Result], Any] = attrgetter("document"),
) -> loader.Surroundings:
    """What a case's paths lead to. `document_of` may put something else in a stored calibration's place."""
    stored = {_file_path(link.file): link.file for link in links if link.file}
    used = {_case_path(link.calibration.run_id): link.calibration for link in links if link.calibration}
    return loader.Surroundings(
        scope=f"run:{run.pk}/{number}",
        link=str(run),
        open_file=lambda path: (stored[path].name, files.content(stored[path])),
        calibration=lambda path: Calibration.from_result(document_of(used[path]), str(used[path].run)),
    )


def _file_path(file: RawFile) -> str:
    return f"files/{file.sha256[:12]}/{file.name}"


def _case_path(run: int) -> str:
    return f"run-{run}/case.toml"


def _is_simulated(link: Link) -> bool:
    """Also where a record further up was marked only later."""
    if link.calibration:
        return any(map(_is_simulated, link.calibration.links.all()))
    record = (
        link.lot or link.asset or (link.value and link.value.certificate and link.value.certificate.asset)
    )
    return bool(record and record.simulated)


def _named(samples: list[dict[str, Any]], name: str | None) -> list[dict[str, Any]]:
    """No name means every sample."""
    if found := [sample for sample in samples if name in (None, sample["name"])]:
        return found
    raise Refusal(
        f"No sample is named {name!r}."
        if name
        else "A comparison or specification needs a sample, or a further indication, to apply to."
    )


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(found := dict(pairs)) < len(pairs):
        raise Refusal("Two results of the model have the same name.")
    return found
