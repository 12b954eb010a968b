"""A certificate as a DCC: who, what and when. Its results are in `results`."""

from collections.abc import Iterator

from lxml import etree

from certificates.dcc.elements import DCC, Element, name, optional, quantity, real, words
from certificates.dcc.results import results
from certificates.snapshot import MEANING, SCOPE, Snapshot
from metrology.report.results import values
from metrology.report.sheet import Document


def written(snapshot: Snapshot, result: Document) -> bytes:
    plain, approval = snapshot.plain, snapshot.approval
    assert approval
    software, release = result["software"].split()
    laboratory = DCC.contact(name(snapshot.laboratory), _location(snapshot.address, plain["country"]))
    administrative = DCC.administrativeData(
        DCC.dccSoftware(DCC.software(name(software), DCC.release(release))),
        DCC.coreData(*_core(snapshot, approval.at[:10])),
        DCC.items(*_items(snapshot, result)),
        DCC.calibrationLaboratory(laboratory),
        DCC.respPersons(
            DCC.respPerson(DCC.person(name(approval.by)), DCC.role(MEANING), DCC.mainSigner("true")),
            DCC.respPerson(DCC.person(name(snapshot.worked_by)), DCC.role("Did the work")),
        ),
        DCC.customer(name(plain["customer"]), _location(plain["customer_address"], "")),
        DCC.statements(*_statements(snapshot, result)),
    )
    equipment = [
        DCC.measuringEquipment(name(description), words("description", ", ".join(filter(None, (role, kind)))))
        for _, role, description, kind in snapshot.traceability
    ]
    conditions = list(_conditions(snapshot, result))
    method = words("description", dict(snapshot.particulars)["Method"], *result["notes"])
    measured = DCC.measurementResult(
        name(snapshot.subtitle),
        DCC.usedMethods(DCC.usedMethod(name(snapshot.subtitle), method, DCC.norm("JCGM 100:2008"))),
        *([DCC.measuringEquipments(*equipment)] if equipment else []),
        *([DCC.influenceConditions(*conditions)] if conditions else []),
        DCC.results(*results(result)),
    )
    root = DCC.digitalCalibrationCertificate(
        administrative, DCC.measurementResults(measured), schemaVersion="3.3.0"
    )
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", pretty_print=True)


def _core(snapshot: Snapshot, issued: str) -> Iterator[Element]:
    plain = snapshot.plain
    yield DCC.countryCodeISO3166_1(plain["country"])
    yield from (DCC.usedLangCodeISO639_1("en"), DCC.mandatoryLangCodeISO639_1("en"))
    yield DCC.uniqueIdentifier(snapshot.number)
    yield from optional("receiptDate", plain["received"])
    yield from (DCC.beginPerformanceDate(plain["work_date"]), DCC.endPerformanceDate(plain["work_date"]))
    yield DCC.performanceLocation("other" if plain["elsewhere"] else "laboratory")
    yield DCC.issueDate(issued)
    if old := snapshot.amendment:
        yield DCC.reportAmendedSubstituted(
            DCC.typeOfChange("substituted"), DCC.replacedUniqueIdentifier(old.number)
        )
        referral = words("referral", "The replaced certificate's PDF")
        yield DCC.previousReport(
            referral, DCC.referralID(old.number), DCC.procedure("SHA256"), DCC.value(old.sha256)
        )


def _items(snapshot: Snapshot, result: Document) -> Iterator[Element]:
    def identification(issuer: str, value: str, label: str) -> list[Element]:
        return [DCC.identification(DCC.issuer(issuer), one, name(label)) for one in optional("value", value)]

    item = snapshot.plain["item"] if snapshot.plain["calibrates"] else None
    blank = dict.fromkeys(("maker", "model", "serial"), "")
    for one in (
        [item] if item else [blank | {"name": sample} for sample in result["samples"] or [snapshot.subtitle]]
    ):
        known = identification("manufacturer", one["serial"], "Serial number")
        known += identification("calibrationLaboratory", one["name"], "Name")
        maker = [DCC.manufacturer(name(one["maker"]))] if one["maker"] else []
        yield DCC.item(
            name(one["name"]), *maker, *optional("model", one["model"]), DCC.identifications(*known)
        )


def _location(address: str, country: str) -> Element:
    return DCC.location(*optional("countryCode", country), words("further", address or "not stated"))


def _statements(snapshot: Snapshot, result: Document) -> Iterator[Element]:
    approval, amendment = snapshot.approval, snapshot.amendment
    assert approval
    stated = [
        ("Simulated data", "This is not a measurement." * snapshot.simulated),
        ("Demonstration", "This is not a valid certificate." * snapshot.demo),
        ("Scope", SCOPE),
        *(pair for pair in snapshot.particulars if pair[0] != "Method"),
        *(
            ("Before the adjustment", f"{a}, {b}: ({c} ± {d}) {e}, k = {k}")
            for a, b, c, d, e, k, _ in snapshot.before_adjustment
        ),
        ("Uncertainty before the adjustment", snapshot.before_note),
        *((f"Uncertainty: {one.title.lower()}", one.note.partition(" * ")[0]) for one in values(result)),
        *(("Gap in the traceability", gap) for gap in snapshot.gaps),
        *(("Warning", concern) for concern in snapshot.concerns),
        ("Accepted by the approver", approval.reason),
        ("Reason for the amendment", amendment.reason if amendment else ""),
        *(
            ("Amended", f"{what}: was {old}; is {new}")
            for what, old, new in (amendment.changes if amendment else ())
        ),
        ("Whether it still stands", approval.public_page),
        ("SHA-256 of the result", snapshot.result_sha256),
    ]
    yield from (DCC.statement(name(label), words("declaration", text)) for label, text in stated if text)
    if due := snapshot.plain["due"]:
        yield DCC.statement(name("Next calibration, as agreed"), DCC.date(due), refType="basic_recalibration")


def _conditions(snapshot: Snapshot, result: Document) -> Iterator[Element]:
    room, humidity = snapshot.plain["room"]
    for label, value, unit, kind in (
        ("Temperature of the work", result["temperature"], "°C", {}),
        ("Room temperature", room, "°C", {"refType": "basic_temperature"}),
        ("Relative humidity of the room", humidity, "%", {"refType": "basic_humidityRelative"}),
    ):
        if value is not None:
            yield DCC.influenceCondition(name(label), DCC.data(quantity(label, real(value, unit))), **kind)
