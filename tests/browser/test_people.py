"""Four people who know nothing of the code, one after the other in a laboratory that starts empty."""

import io
import re
from urllib.parse import urljoin

from playwright.sync_api import expect
from pypdf import PdfReader

from tests.browser.walk import HANDED_OVER, OWN, PEOPLE, WORKER, Walk
from tests.processes import ADMINISTRATOR_PASSWORD, init, running

WATERS = (0, 25, 50, 75, 100)


def test_from_nothing_to_a_repeated_calibration_and_its_roots(page, tmp_path):
    init(home := tmp_path / "home").check_returncode()
    with running(home, "serve", "--port", "0") as server:
        walk, clicks = Walk(page, server.address, tmp_path), []
        page.expose_function("noteClick", lambda: clicks.append(1))
        page.add_init_script("addEventListener('pointerdown', () => noteClick(), true)")
        page.goto(server.address)
        files = the_home_page_leads_to_the_first_certificate(walk)

        walk.log_in("technician")
        clicks.clear()
        the_technician_repeats_it(walk, files)
        assert 3 <= len(clicks) + len(files) < 10  # each file takes a click on its chooser

        walk.log_in("manager")
        walk.click("Run 2")
        number = the_manager_decides_on_one_page(walk)

        walk.log_in("auditor", first=True)
        clicks.clear()
        the_auditor_reaches_a_root_document(walk, number)
        assert 1 <= len(clicks) <= 3


def the_home_page_leads_to_the_first_certificate(walk):
    page = walk.page
    walk.fill({"User name": "administrator", "Password": ADMINISTRATOR_PASSWORD})
    walk.click("Log in")
    page.look("first-steps")
    walk.click("Give the laboratory's address")
    walk.fill({"Address": "1 Example Street", "Country": "CZ", "Reason for the change": "Founded"})
    walk.click("Save", "Add a technician and a quality manager")
    for username, role in PEOPLE.items():
        walk.fill({"User name": username, "Full name": role, "New password": HANDED_OVER})
        page.get_by_role("checkbox", name=role).check()
        walk.click("Save", "Add a person")

    walk.log_in("technician", first=True)
    walk.click("Register a sensor")
    walk.fill({"Name": "Ball 1", "Kind": "Hot-ball sensor"})
    walk.click("Save", "Thermal Laboratory", "Add reference liquids")
    page.look("standard-liquids")
    walk.click("Add them", "EW-050-1", "Add a value")
    walk.fill({"Quantity": "Karl Fischer", "Value": "50,02", "Value: uncertainty": "0,05"})
    expect(page.get_by_label("Value (%)", exact=True)).to_have_value("50,02")
    walk.fill({"Kind of source": "Measured", "Source": "Simulated titration"})
    page.get_by_label("Document").set_input_files(
        {"name": "titration.txt", "mimeType": "text/plain", "buffer": b"Simulated"}
    )
    walk.click(
        "Save",
        "Thermal Laboratory",
        "Record a calibration, and submit it",
        "Calibration of a hot-ball sensor",
    )
    walk.fill({"Item": "Ball 1", "Temperature of the liquids": "20,0", "Room temperature": "22"})
    walk.fill({"Temperature of the liquids (°C): uncertainty": "0.02"})
    files = []
    for row, water in zip(page.get_by_role("group", name="reference").all(), WATERS, strict=True):
        walk.fill({"Lot": f"EW-{water:03}"}, row)
        with page.expect_download() as download:
            row.get_by_role("button", name="Sample file").click()
        download.value.save_as(file := walk.folder / download.value.suggested_filename)
        row.get_by_label("Cycle files").set_input_files(file)
        files.append(file)
    expect(page.get_by_text("150 rows")).to_have_count(5)

    with page.expect_response(
        lambda answer: "keep=" in (answer.request.post_data or "") and "Nearly" in answer.request.post_data
    ):
        walk.fill({"Remarks": "Nearly done"})
    page.look("kept-as-typed")
    walk.click("Thermal Laboratory")  # without saving
    page.look("unfinished")
    walk.click("Calibration of a hot-ball sensor")
    expect(page.get_by_text("150 rows")).to_have_count(5)
    walk.click("Save and evaluate")
    walk.sees("Uncertainty budgets", WORKER)
    walk.click("Submit for review")

    walk.log_in("manager", first=True)
    walk.click("Approve it", "Run 1")
    the_manager_decides_on_one_page(walk)
    return files


def the_technician_repeats_it(walk, files):
    page = walk.page
    page.look("recent-work")
    walk.click("Repeat Run 1")
    page.look("repeat")
    expect(page.get_by_label("Temperature of the liquids (°C)", exact=True)).to_be_focused()
    page.keyboard.type("20")
    page.get_by_label("Room temperature").click()
    page.keyboard.type("21,5")
    for row, file in zip(page.get_by_role("group", name="reference").all(), files, strict=True):
        row.get_by_label("Cycle files").set_input_files(file)
    expect(page.get_by_text("150 rows")).to_have_count(5)
    walk.click("Save and evaluate")
    walk.sees("Uncertainty budgets", WORKER)
    walk.click("Submit for review")
    walk.sees("Submitted for review.")


def the_manager_decides_on_one_page(walk):
    for part in (
        "It can be printed and signed",
        "Uncertainty budgets",
        "Simulated titration",
        "Return to the technician",
    ):
        walk.sees(part)
    walk.page.look("deciding")
    on_paper = PdfReader(io.BytesIO(walk.page.pdf())).pages
    printed = "".join(one.extract_text() for one in on_paper)
    assert printed.count("reported as") == len(WATERS)  # all but one budget are folded
    assert "Log out" not in printed
    walk.fill({"Your password": OWN})
    walk.page.keyboard.press("Enter")
    walk.sees("is issued.")
    return re.search(r"C-\d+-\d+", walk.page.title())[0]


def the_auditor_reaches_a_root_document(walk, number):
    page = walk.page
    page.wait_for_url(urljoin(walk.address, "/"))
    page.get_by_role("heading", level=1).hover()  # a key that comes before the page is drawn is lost
    page.keyboard.press("Tab")
    expect(page.get_by_role("link", name="Skip to the content")).to_be_in_viewport()
    page.get_by_role("searchbox", name="Find a certificate").click()
    page.keyboard.type(f"{number}\n")
    with page.expect_download() as download:
        page.get_by_role("row").filter(has_text="Simulated titration").get_by_role("link").last.click()
    assert download.value.path().read_bytes() == b"Simulated"
