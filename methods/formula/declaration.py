from methods.case import Case, Sample
from methods.declaration import Method
from methods.formula.arithmetic import compute, unused
from methods.outcome import Findings, Measurand, Outcome, Table
from methods.refusal import Refusal, at


def evaluate(case: Case, findings: Findings) -> Outcome:
    if not case.model or not case.samples:
        raise Refusal("a formula needs a [model] and at least one sample to apply it to.")
    rows = [[name, formula.text, formula.unit] for name, formula in case.model.items()]
    findings.tables.append(Table("Measurement model", [("Result", ""), ("Formula", ""), ("Unit", "")], rows))
    samples = {sample.name: _results(case, sample, findings) for sample in case.samples}
    return Outcome(samples)


def _results(case: Case, sample: Sample, findings: Findings) -> dict[str, Measurand]:
    """Each formula may use the results above it."""
    values = ({"temperature": case.temperature} if case.temperature else {}) | dict(sample.values)
    results = {}
    for name, formula in case.model.items():
        with at(f"sample {sample.name!r}, model {name!r}"):
            if name in values and formula.text.strip() != name:
                raise Refusal("an input has the same name. Rename one of the two.")
            values[name] = case.terms.apply(name, compute(formula.text, values))
        results[name] = Measurand(name, formula.unit, values[name])

    for name in unused([formula.text for formula in case.model.values()], sample.values):
        if name not in case.inputs.values:
            raise Refusal(f"sample {sample.name!r}: unknown key {name!r}, which no formula uses.")
        findings.warn("unused-input", f"No formula uses the input {name!r}, so it is in no budget.")
    return results


FORMULA = Method(
    name="formula",
    title="Formula",
    summary="Propagates uncertainty through a measurement model that the laboratory writes.",
    source="The laboratory's own measurement model, evaluated by JCGM 100:2008",
    evaluate=evaluate,
    results={},
    work={"measurement": "Measurement by formula"},
    matter="",
    own_model=True,
)
