import io

from pypdf import PdfReader

from tests.laboratory import quantity, text


def pages(lab, address):
    reader = PdfReader(io.BytesIO(lab.auditor.open(address).getvalue()))
    return [" ".join(page.extract_text().split()) for page in reader.pages]


def issued(lab, run, **typed):
    certificate = lab.certify(run, **typed)
    return certificate.number, pages(lab, f"/certificates/{certificate.number}.pdf")


def test_a_measurement_certificate_has_results_plot_budget_en_and_references(lab):
    calibration, lot = lab.first_calibration(), lab.lot("S-1", 60)
    lab.lot_value(lot, "water_content", quantity("statement", 59.5, 0.3, "U"))
    curve = lab.certify(calibration).number
    run = lab.measurement(calibration, {"samples-0-lot": lot.pk})
    number, found = issued(lab, run)
    reported = run.result.document["samples"]["Batch 1"]["conductivity"]["reported"]
    assert f"Batch 1 Thermal conductivity {reported['value']} {reported['U']} W/(m K)" in found[0]
    assert "Work done by Technician Approved for issue Quality_manager" in found[0]
    for part in (
        "ξ-curve",
        "Uncertainty budget",
        "59.50 ± 0.30",
        "satisfactory",
        "Lot EW-25",
        curve,
        "not a certified one",
    ):
        assert part in " ".join(found)
    for index, page in enumerate(found, start=1):
        assert number in page
        assert f"Page {index} of {len(found)}" in page
    assert "End of the certificate" in found[-1]
    assert not any(mark in " ".join(found) for mark in ("SIMULATED", "DRAFT", "2027-03-10"))  # no due date


def test_every_kind_of_check_reaches_the_page_and_the_certificate(lab):
    lab.manager.send("/quality/capabilities/new/", {"method": "formula", "quantity": "y", "U": "0,008"})
    typed = {
        "options-monte_carlo": 20000,
        "comparisons": [0],
        "specifications": [0],
        "terms": [0],
        "correlations": [0],
    }
    typed |= {"comparisons-0-quantity": "y", **quantity("comparisons-0-value", 0.6115, 0.006, "U")}
    typed |= {
        "specifications-0-quantity": "y",
        "specifications-0-upper": 0.6105,
        "specifications-0-rule": "four-way",
    }
    typed |= {
        "terms-0-name": "Drift",
        "terms-0-quantity": "y",
        "terms-0-u": 0.001,
        "terms-0-distribution": "normal",
    }
    typed |= {"correlations-0-first": "x", "correlations-0-second": "Drift", "correlations-0-r": "0,5"}
    run = lab.formula(typed)
    page, pdf = text(lab.auditor.open(run.get_absolute_url())), " ".join(issued(lab, run)[1])
    # En = −0.005 / hypot(0.008, 0.006); the limit lies one raised u above the value.
    for part in (
        "0.0080 *",
        "-0.50",
        "-1.00",
        "conditional pass",
        "84.1 %",
        "Drift",
        "Correlation between inputs",
        "Monte Carlo: y, A",
    ):
        assert part in page
        assert part in pdf


def test_text_stays_text_in_any_alphabet(lab):
    typed = {"customer": "Měřicí ústav Łódź, R&D Labs", "remarks": "λ, H₂O, W·m⁻¹·K⁻¹; 20 <T <25, <b>dry"}
    run = lab.formula(typed | {"samples-0-name": '=1+1 <img src="x">', "options-monte_carlo": 2000})
    first = issued(lab, run)[1][0]
    page = lab.auditor.open(run.get_absolute_url())
    for written in (*typed.values(), '=1+1 <img src="x">'):
        assert written in first
        assert written in text(page)
    assert "<b>dry" not in page.text
    assert "<img" not in lab.auditor.open(f"/runs/{run.pk}/results/1/plots/0.svg").text


def test_a_draft_and_simulated_data_say_so_on_every_page(lab):
    found = pages(lab, f"/runs/{lab.calibration({'simulated': 'on'}).pk}/draft.pdf")
    assert all("DRAFT" in page and "SIMULATED DATA" in page for page in found)
    assert "Not approved" in found[0]


def test_the_longest_texts_and_many_samples_fit(lab):
    typed = {
        "samples": range(20),
        "customer": "W" * 200,
        "customer_address": "line\n" * 80,
        "remarks": "word\n" * 330,
    }
    typed |= {f"samples-{row}-name": f"{row:02} " + "N" * 197 for row in range(20)}
    found = " ".join(issued(lab, lab.formula(typed))[1])
    assert found.count("word") == 330
    assert (found.count("Uncertainty budget"), found.count("0.6065 0.0053")) == (1, 20)
