"""A simulated DCC of a thermometer, to try the import with."""

from datetime import date

from lxml import etree

from certificates.dcc.elements import DCC, SI, Element, name, quantity, real, words

_ERRORS = {10: "0.012", 20: "0.018", 30: "0.027"}  # K, at each temperature in °C


def sample(item: str, day: date) -> bytes:
    """It is marked as simulated, so only a simulated asset takes it."""
    known = DCC.identification(DCC.issuer("owner"), DCC.value(item), name("Name"))
    administrative = DCC.administrativeData(
        DCC.dccSoftware(DCC.software(name("A simulator"), DCC.release("1"))),
        DCC.coreData(
            DCC.countryCodeISO3166_1("ZZ"),
            DCC.usedLangCodeISO639_1("en"),
            DCC.mandatoryLangCodeISO639_1("en"),
            DCC.uniqueIdentifier(f"SIM-{day}"),
            DCC.beginPerformanceDate(str(day)),
            DCC.endPerformanceDate(str(day)),
            DCC.performanceLocation("laboratory"),
        ),
        DCC.items(DCC.item(name(item), DCC.identifications(known))),
        DCC.calibrationLaboratory(DCC.contact(name("a simulated laboratory"), _nowhere())),
        DCC.respPersons(DCC.respPerson(DCC.person(name("Nobody")))),
        DCC.customer(name("Nobody"), _nowhere()),
        DCC.statements(
            DCC.statement(name("Simulated data"), words("declaration", "This is not a measurement."))
        ),
    )
    result = DCC.result(name("In a bath"), DCC.data(*(_point(*pair) for pair in _ERRORS.items())))
    measured = DCC.measurementResult(name("Simulated calibration of a thermometer"), DCC.results(result))
    root = DCC.digitalCalibrationCertificate(
        administrative, DCC.measurementResults(measured), schemaVersion="3.3.0"
    )
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", pretty_print=True)


def _nowhere() -> Element:
    return DCC.location(words("further", "nowhere"))


def _point(celsius: int, error: str) -> Element:
    expanded = SI.expandedMU(
        SI.valueExpandedMU("0.010"), SI.coverageFactor("2"), SI.coverageProbability("0.95")
    )
    return DCC.list(
        quantity("Reference", real(celsius, "°C"), refType="basic_referenceValue"),
        quantity("Error of indication", real(error, "K", expanded), refType="basic_measurementError"),
    )
