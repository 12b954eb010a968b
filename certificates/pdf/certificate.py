"""The order of a certificate: the answer on page 1, then the evidence."""

from collections import Counter
from collections.abc import Iterator

from reportlab.platypus import Flowable, KeepTogether

from certificates.pdf import blocks, document
from certificates.pdf.blocks import facts, heading, table, text
from certificates.pdf.pages import Pages
from certificates.snapshot import Snapshot
from metrology.report import results
from metrology.report.budgets import budget, overview
from metrology.report.sheet import Document, Sheet, sheet
from metrology.runs.chain import TYPED

LEAST_SHARE, MOST_BUDGETS = 0.005, 8


def render(snapshot: Snapshot, result: Document, paper: str, logo: bytes | None) -> bytes:
    def content() -> Iterator[Flowable]:
        yield from _answer(snapshot, result)
        yield from _evidence(result)
        yield from _budgets(result)
        yield from _basis(snapshot, result)

    pages, name = Pages(snapshot, paper, logo), f"{snapshot.title} {snapshot.number}"
    metadata = {"author": snapshot.laboratory, "creator": result["software"], "invariant": 1}
    return document.build(name, pages.size, pages.templates(), content, **metadata)


def _answer(snapshot: Snapshot, result: Document) -> Iterator[Flowable]:
    yield text(snapshot.title, blocks.TITLE)
    yield text(f"{snapshot.number}  ·  {snapshot.subtitle}", blocks.SUBTITLE)
    if amendment := snapshot.amendment:
        yield text(
            f"Amendment: this replaces certificate {amendment.number} of {amendment.issued}.", blocks.BOXED
        )
    count = len(snapshot.concerns)
    decided = Counter(entry["decision"] for _, entry in results.entries(result) if "decision" in entry)
    tally = ", ".join(f"{number} {decision.replace('-', ' ')}" for decision, number in decided.items())
    ahead = [("Conformity", tally)] * (decided.total() > 1)
    yield facts(snapshot.facts + ahead + [("Warnings", f"{count}, stated after the results")] * bool(count))
    for values in results.values(result):
        yield from table(values, size=8.4)
    if (conformity := results.conformity(result)).rows:
        yield from table(conformity, size=7)
    if snapshot.concerns:
        yield from heading("Warnings")
        yield from (text(f"•  {concern}") for concern in snapshot.concerns)
    if snapshot.approval and snapshot.approval.reason:
        yield text(f"Accepted by the approver: {snapshot.approval.reason}", blocks.STRONG)
    if amendment:
        rows = amendment.changes or [("No statement has changed", "–", "–")]
        yield from table(sheet(f"Changes from {amendment.number}", "What|Was|Is", rows))
        yield text(f"Reason for the amendment: {amendment.reason}", blocks.STRONG)
    yield from heading("Particulars")
    yield facts(snapshot.particulars)
    if snapshot.before_adjustment:
        headings = "Point|Quantity|>Value|>U|Unit|>k|>Dof"
        before = sheet(
            "Results before the adjustment", headings, snapshot.before_adjustment, snapshot.before_note
        )
        yield from table(before)


def _evidence(result: Document) -> Iterator[Flowable]:
    own = [one for one in result["tables"] if one["on_certificate"]]
    for one in (*results.curves(result), *(Sheet.of(one) for one in own if one["leads"])):
        yield from table(one)
    yield from blocks.plots([plot for plot in result["plots"] if plot["on_certificate"]])
    for following in (one for one in own if not one["leads"]):
        yield from table(Sheet.of(following))


def _budgets(result: Document) -> Iterator[Flowable]:
    """Of the calibration points, the middle one's. Of many samples, each quantity's least certain."""
    points = list(results.entries(result, points=True))
    samples = [pair for pair in results.entries(result) if pair[1]["budget"]]
    if len(samples) > MOST_BUDGETS:
        yield from table(overview(samples), size=7)
        rising = sorted(samples, key=lambda pair: pair[1]["u"] / (abs(pair[1]["value"]) or 1))
        samples = list({entry["label"]: (name, entry) for name, entry in rising}.values())
    shown = samples + [
        pair for pair in points if pair[0] == points[len(points) // 2][0] and pair[1]["budget"]
    ]
    for name, entry in shown:
        rows = budget(name, entry, LEAST_SHARE)
        yield from table(rows, size=7, title=f"Uncertainty budget: {rows.title}")
    for check in (results.comparisons(result), results.monte_carlo(result)):
        yield from table(check, size=7) if check.rows else ()
    yield from blocks.plots([results.histogram(*pair) for pair in shown if "monte_carlo" in pair[1]])


def _basis(snapshot: Snapshot, result: Document) -> Iterator[Flowable]:
    yield from _traceability(snapshot)
    if result["notes"]:
        yield from heading("Notes on the evaluation")
        yield from map(text, result["notes"])
    rows = [
        ("Evaluated by", f"{result['software']}, as {snapshot.plain['run']}"),
        ("Result", snapshot.result_sha256),
    ]
    if approval := snapshot.approval:
        rows += [("Evidence's hash list", approval.evidence_sha256), ("Signing key", approval.key)]
        rows += [(f"Audit entry {approval.audit_head[0]}", approval.audit_head[1])]
    seal = [text("Records, by their SHA-256", blocks.HEADING), facts(rows, small=True)]
    yield KeepTogether([*seal, text("End of the certificate", blocks.CENTRED)])


def _traceability(snapshot: Snapshot) -> Iterator[Flowable]:
    title, links = "References used, and traceability", snapshot.traceability
    if not links:
        yield from heading(title)
        yield text(
            "No reference from the laboratory's register enters these results. They rest on the "
            "stated inputs."
        )
        return
    kinds = {kind for *_, kind in links}
    note = "The results are traceable through these records, each valid on the day that it was used."
    if snapshot.gaps:
        note = " ".join(["The traceability has gaps.", *snapshot.gaps])
    if TYPED in kinds:
        note += " No traceability is claimed for the typed constants: no record in the register states them."
    note += " A literature value is not a certified one." * ("literature" in kinds)
    rows = [[role, description, kind] for _, role, description, kind in links]
    yield from table(
        sheet(title, "Link|Record|Source", rows, note), size=7, indents=[link[0] for link in links]
    )
