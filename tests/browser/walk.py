"""From an empty laboratory to a traced certificate, by clicks and keys alone."""

import re

from playwright.sync_api import expect
from pypdf import PdfReader

from tests.cases import EXAMPLES
from tests.processes import ADMINISTRATOR_PASSWORD

CYCLES = EXAMPLES / "chain/cycles"
HANDED_OVER, OWN = "handed over once", "my own pass phrase"
PEOPLE = {"technician": "Technician", "manager": "Quality manager", "auditor": "Auditor"}
PATIENCE, WORKER = 30_000, 120_000  # ms


class Walk:
    def __init__(self, page, address, folder):
        self.page, self.address, self.folder = page, address, folder

    def whole(self):
        self.page.goto(self.address)
        self.administrator_adds_people()
        self.log_in("technician", first=True)
        self.technician_fills_the_register()
        self.technician_calibrates()
        self.technician_measures()
        self.log_in("manager", first=True)
        self.manager_returns_the_measurement()
        self.log_in("technician")
        self.technician_mends_it()
        self.log_in("manager")
        self.manager_approves()
        self.log_in("auditor", first=True)
        self.auditor_downloads_and_traces()

    def click(self, *names):
        for name in names:
            targets = (self.page.get_by_role(role, name=name, exact=True) for role in ("link", "button"))
            next(targets).or_(next(targets)).first.click()

    def fill(self, typed, within=None):
        for label, value in typed.items():
            field = (within or self.page).get_by_label(re.compile(f"^{re.escape(label)}")).first
            if field.evaluate("element => element.tagName") == "SELECT":
                field.select_option(field.locator("option", has_text=value).first.get_attribute("value"))
            else:
                field.fill(value)

    def sees(self, words, timeout=PATIENCE):
        expect(self.page.get_by_role("main")).to_contain_text(words, timeout=timeout)

    def log_in(self, username, first=False):
        self.click("Log out")
        self.fill({"User name": username, "Password": HANDED_OVER if first else OWN})
        self.click("Log in")
        if first:
            self.fill({"Old password": HANDED_OVER, "New password": OWN, "New password confirmation": OWN})
            self.click("Save")

    def administrator_adds_people(self):
        self.fill({"User name": "administrator", "Password": ADMINISTRATOR_PASSWORD})
        self.click("Log in", "Settings")
        self.fill({"Address": "1 Example Street", "Country": "CZ", "Reason for the change": "Founded"})
        self.click("Save", "People")
        for username, role in PEOPLE.items():
            self.click("Add a person")
            self.fill({"User name": username, "Full name": role, "New password": HANDED_OVER})
            self.page.get_by_role("checkbox", name=role).check()
            self.page.look("person")
            self.click("Save")

    def technician_fills_the_register(self):
        self.page.look("empty-home")
        self.click("Assets", "Add an asset")
        self.fill({"Name": "Ball 1", "Kind": "Hot-ball sensor", "Calibration interval": "12"})
        self.click("Save")
        for water in (0, 25, 50, 75, 100, 40):
            self.click("Lots", "Add a lot")
            typed = {
                "Lot code": f"EW-{water:03}",
                "Liquid": "Ethanol in water",
                "Nominal water content": str(water),
            }
            self.fill(typed | {"Literature for ethanol": "as published"})
            self.click("Save")
        self.click("Add a value")
        self.fill(
            {"Quantity": "Karl Fischer", "Value: kind": "repeated readings", "Value": "40,06; 39,91; 40,02"}
        )
        self.fill({"Kind of source": "Measured", "Source": "Simulated titrations"})
        self.page.look("titrations")
        self.click("Save")
        self.sees("39.997 %, u = 0.045, from 3 readings")

    def technician_calibrates(self):
        self.click("Runs", "New run", "Calibration of a hot-ball sensor")
        self.fill({"Item": "Ball 1", "Temperature of the liquids": "20,0.1", "Room temperature": "22"})
        self.fill({"Temperature of the liquids (°C): uncertainty": "0,02"})
        self.click("Remove", "Add reference")
        for row, water in zip(
            self.page.get_by_role("group", name="reference").all(), (0, 25, 50, 75, 100), strict=True
        ):
            self.fill({"Lot": f"EW-{water:03}"}, row)
            row.get_by_label("Cycle files").set_input_files(CYCLES / f"water-{water:03}.csv")
        self.click("Save and evaluate")
        self.sees("'20,0.1' is not a number")
        self.page.look("rejected-form")
        self.fill({"Temperature of the liquids": "20,0"})
        self.click("Save and evaluate")
        self.sees("Uncertainty budgets", WORKER)
        for title in ("ξ-curve", "Residuals", "Cycles"):
            expect(self.page.get_by_alt_text(f"Plot: {title}")).not_to_have_js_property("naturalWidth", 0)
        self.page.look("calibration")

    def technician_measures(self):
        overloaded = self.folder / "overloaded.csv"
        overloaded.write_bytes(re.sub(rb"\n60,[\d.]+", b"\n60,9.9E+37", (CYCLES / "sample.csv").read_bytes()))
        self.click("Measure with this calibration")
        self.fill({"Temperature of the liquids": "20", "Temperature of the liquids (°C): kind": "exact"})
        self.fill({"Name": "Batch 17", "Lot, if registered": "EW-040", "Room temperature": "22"})
        self.page.get_by_label("Cycle files").set_input_files(overloaded)
        self.page.get_by_text("Specifications", exact=True).click()
        self.click("Add specification")
        limits = {
            "Result": "Water content",
            "Lower limit": "38",
            "Upper limit": "42,5",
            "Decision rule": "Guarded",
        }
        self.fill(limits, self.page.get_by_role("group", name="specification"))
        self.page.look("measurement-form")
        self.click("Save and evaluate")
        self.sees("overloaded.csv, line 63: the meter reported an overload", WORKER)
        self.page.look("failed")

        self.click("Correct")
        self.page.get_by_role("checkbox", name="overloaded.csv").uncheck()
        self.page.get_by_label("Cycle files").set_input_files(CYCLES / "sample.csv")
        self.click("Save and evaluate")
        self.sees("Guarded acceptance", WORKER)
        self.click("Submit for review")
        self.sees("Submitted for review, with what it rests on: Run 1.")

    def manager_returns_the_measurement(self):
        self.page.look("queue")
        self.click("Review", "Run 2")
        self.sees("This rests on Run 1, which must be approved first.")
        self.fill({"What must be mended": "Name the customer."})
        self.click("Return to the technician")

    def technician_mends_it(self):
        self.click("Run 2")
        self.sees("Name the customer.")
        self.click("Change")
        self.fill({"Customer": "Měřicí ústav, R&D", "Reason for the change": "Customer added"})
        self.click("Save and evaluate")
        self.sees("Guarded acceptance", WORKER)
        self.click("Submit for review")

    def manager_approves(self):
        for run in ("Run 1", "Run 2"):
            self.click("Review", run)
            self.fill({"Your password": OWN})
            self.page.look("review")
            self.click("Approve and issue")
            self.sees("is issued.")

    def auditor_downloads_and_traces(self):
        self.fill({"Find a certificate": "0002"})
        self.page.keyboard.press("Enter")
        self.page.get_by_role("link", name=re.compile(r"^C-\d+-0002$")).click()
        with self.page.expect_download() as download:
            self.click("Download the PDF")
        first = " ".join(PdfReader(download.value.path()).pages[0].extract_text().split())
        assert "Měřicí ústav, R&D" in first
        assert "SIMULATED DATA" in first
        value, expanded = map(float, re.search(r"Thermal conductivity ([\d.]+) ([\d.]+) W", first).groups())
        assert abs(value - 0.2788) < expanded < 0.01  # the simulated truth

        self.click("Recompute")
        self.sees("gives the same 2 value(s)", WORKER)
        self.page.look("certificate")
        self.click("Public page")
        self.page.get_by_label("Your copy").set_input_files(download.value.path())
        self.click("Check it")
        self.sees("Your file is the one that was issued")
        self.page.look("public-page")
        self.page.go_back()
        self.page.go_back()
        self.click("Chain")
        self.sees("Brionizio et al. 2017, Table 3")
        self.sees("water-075.csv")
        self.page.look("trace")
        self.page.get_by_role("link", name=re.compile(r"^Run 1, certificate")).first.click()  # in the graph
        self.sees("Calibration curve")
        self.click("Chain", "Lot EW-075", "Audit trail")
        self.sees("Created: Lot EW-075")
        self.page.look("audit-trail")

    def manager_sees_to_a_wrong_lot_and_a_failed_check(self):
        """In the demo."""
        self.click("Nonconformity 1")
        self.sees("Coolant 4: pass → fail")
        self.page.get_by_label("Tick all that are not settled").check()
        self.fill({"Decision": "Amend", "Reason": "The lot's value was wrong."})
        self.page.look("impact")
        self.click("Record the decision")
        self.sees("Decided for 4 run(s).")

        self.click("Quality", "Control charts", "Control chart 1", "Decide")
        self.fill({"Decision": "put it back into service", "Reason": "Cleaned"})
        self.click("Save")
        self.sees("Back in service: Cleaned")
        self.click("Simulated ageing sensor", "Drift")
        self.sees("Suggested interval")
        self.page.look("drift")

        self.click("Audit", "Integrity", "Check now")
        self.sees("Intact when quality-manager checked", WORKER)
        self.page.look("integrity")
