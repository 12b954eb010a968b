"""D-SI's units, and another laboratory's DCC as an outside calibration."""

import re
from urllib.parse import unquote_to_bytes

import pytest

from certificates.dcc import importing, reading, units
from methods.refusal import Refusal
from metrology.register import files
from metrology.register.models import OutsideCalibration
from tests.laboratory import errors, text, upload


@pytest.mark.parametrize(
    ("unit", "name"),
    [
        ("W/(m K)", r"\watt\metre\tothe{-1}\kelvin\tothe{-1}"),
        ("W·m⁻¹·K⁻¹", r"\watt\metre\tothe{-1}\kelvin\tothe{-1}"),
        ("J/(kg K)", r"\joule\kilogram\tothe{-1}\kelvin\tothe{-1}"),
        ("mm² K/W", r"\milli\metre\tothe{2}\kelvin\watt\tothe{-1}"),
        ("kg/m^3", r"\kilogram\metre\tothe{-3}"),
        ("1/√s", r"\second\tothe{-0.5}"),
        ("µV", r"\micro\volt"),
        ("°C", r"\degreecelsius"),
        ("Ω", r"\ohm"),
        ("", r"\one"),
        ("W/m K", "|W/m_K"),
        ("W/mK", "|W/mK"),
        ("psi", "|psi"),
    ],
)
def test_units(unit, name):
    assert units.named(unit) == name


def named(words):
    return f"<d:name><d:content lang='de'>Anders</d:content><d:content lang='en'>{words}</d:content></d:name>"


def listed(values, unit, more=""):
    parts = f"<s:valueXMLList>{values}</s:valueXMLList><s:unitXMLList>{unit}</s:unitXMLList>{more}"
    return f"<s:realListXMLList>{parts}</s:realListXMLList>"


EXPANDED = (
    "<s:expandedUncXMLList><s:uncertaintyXMLList>12 14</s:uncertaintyXMLList>"
    "<s:coverageFactorXMLList>2</s:coverageFactorXMLList></s:expandedUncXMLList>"
)
POINTS, ERRORS = listed("293.15 313.15", r"\kelvin"), listed("21 -8", r"\milli\kelvin", EXPANDED)
DCC = f"""<d:digitalCalibrationCertificate xmlns:d="https://ptb.de/dcc" xmlns:s="https://ptb.de/si">
<d:administrativeData>
<d:coreData><d:uniqueIdentifier>K-77</d:uniqueIdentifier><d:endPerformanceDate>2026-02-03</d:endPerformanceDate>
</d:coreData>
<d:items><d:item>{named("Pt100")}
<d:identifications><d:identification><d:value>a123</d:value></d:identification></d:identifications>
</d:item></d:items>
<d:calibrationLaboratory><d:contact>{named("An institute")}</d:contact></d:calibrationLaboratory>
</d:administrativeData>
<d:measurementResults><d:measurementResult><d:results><d:result>{named("In a bath")}<d:data><d:list>
<d:quantity refType="basic_referenceValue">{POINTS}</d:quantity>
<d:quantity refType="basic_measurementError">{named("Error")}{ERRORS}</d:quantity>
</d:list></d:data></d:result></d:results></d:measurementResult></d:measurementResults>
</d:digitalCalibrationCertificate>"""


def test_an_error_of_indication_becomes_a_correction_in_si_units(lab):
    asset = lab.asset("Pt100", "thermometer", serial="A123")
    page = lab.technician.send(
        f"/assets/{asset.pk}/outside/dcc/", {"file-new": upload("k.xml", DCC.encode()), "import": ""}
    )
    assert (OutsideCalibration.objects.count(), "In a bath: Error" in text(page)) == (0, True)
    assert 'value="temperature_correction"' not in page.text
    typed = {"value-0": "-temperature_correction", "import": ""}
    lab.technician.send(page, typed)
    certificate = asset.outside_calibrations.get()
    assert (str(certificate), str(certificate.dated)) == ("Certificate K-77 of An institute", "2026-02-03")
    assert list(certificate.values.values_list("statement", "temperature")) == [
        ({"value": -0.021, "U": 0.012, "k": 2}, 20)
    ]
    assert "in the register already" in errors(lab.technician.send(page, typed))


@pytest.mark.parametrize("simulated", [True, False])
def test_the_sample_file_is_taken_by_a_simulated_asset_only(lab, simulated):
    asset = lab.asset("Pt100 <&>", "thermometer", simulated=simulated)
    address = f"/assets/{asset.pk}/outside/dcc/"
    sample = unquote_to_bytes(re.search('href="data:[^,]*,([^"]*)', lab.technician.open(address).text)[1])
    page = lab.technician.send(address, {"file-new": upload("simulated-dcc.xml", sample)})
    answer = lab.technician.send(page, {"value-1": "-temperature_correction", "import": ""})
    if simulated:
        value = asset.outside_calibrations.get().values.get()
        assert (value.statement, value.temperature) == ({"value": -0.018, "U": 0.01, "k": 2}, 20)
    else:
        assert "marked as simulated" in errors(answer)


def test_another_items_certificate_must_be_confirmed(lab):
    page = lab.technician.send(
        f"/assets/{lab.asset().pk}/outside/dcc/", {"file-new": upload("k.xml", DCC.encode())}
    )
    assert "Confirm that it is for Ball" in errors(lab.technician.send(page, {"import": ""}))


def test_our_own_dcc_reads_back(lab):
    (value,) = reading.read(files.content(lab.certify(lab.formula()).dcc)).values
    assert {key: str(number) for key, number in value.numbers.items()} == {
        "value": "0.6065",
        "U": "0.0053",
        "k": "2.00",
    }


def test_an_entity_is_never_resolved(tmp_path):
    (tmp_path / "private").write_text("private words")
    declared = f'<!DOCTYPE d [<!ENTITY e SYSTEM "{(tmp_path / "private").as_uri()}">]>'
    with pytest.raises(Refusal, match="document type declaration"):
        reading.read((declared + DCC.replace("K-77", "&e;")).encode())


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (DCC[:-9], "not well-formed"),
        ("<a>" * 5000, "not well-formed"),
        ("<html/>", "no Digital Calibration Certificate"),
        (DCC.replace("21 -8", "21 NaN"), "line 12: 'NaN' is no number"),
        (DCC.replace("21 -8", "21 -8 3"), "differ in length"),
        (DCC.replace("2026-02-03", "soon"), "'soon' is no date"),
    ],
    ids=range(6),
)
def test_a_bad_dcc_is_refused(data, message):
    with pytest.raises(Refusal, match=message):
        reading.read(data.encode())


def test_a_reading_is_not_offered_as_a_correction_and_ph_is_no_picohenry():
    values = reading.read(DCC.replace("basic_measurementError", "basic_measuredValue").encode()).values
    assert list(importing.choices(values[0])) == ["other"]
    assert units.named("pH") == "|pH"
