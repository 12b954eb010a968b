"""Acquiring and uploading in a browser, and a server that ends while a heater is on."""

import signal
import time

import pytest
from playwright.sync_api import expect

from instruments.simulators.bench.laboratory import simulating
from tests.browser.walk import WORKER, Walk
from tests.instruments.bench import outputs_on
from tests.processes import init, running

SCOPE = "x-axis,1,2\nsecond,Volt,Volt\n" + "".join(f"{n}e-3,5,{0.9**n:.4f}\n" for n in range(60))


def test_a_newcomer_acquires_in_the_demo_and_corrects_an_upload(page, demo_home, tmp_path):
    with running(demo_home, "demo", "--port", "0") as server:
        walk = Walk(page, server.address, tmp_path)
        page.goto(server.address)
        walk.fill({"User name": "technician", "Password": "demo"})
        walk.click("Log in")
        page.get_by_role("row").filter(has_text="draft").filter(has_text="hot ball").get_by_role(
            "link"
        ).click()
        page.look("draft")
        walk.click("Acquire")
        page.look("acquire")
        walk.click("Start")
        walk.sees("Cycle 2 of 3", WORKER)
        page.look("acquiring")
        walk.sees("3 files", WORKER)
        walk.click("Acquire", "Start")
        walk.sees("heating", WORKER)
        walk.click("Stop")
        walk.sees("Stopped by Demo technician.", WORKER)
        page.look("stopped")
        walk.click("Evaluate")
        walk.sees("Water content", WORKER)
        walk.click("Assets", "Simulated bath", "Test the connection")
        walk.sees("The registered instrument answers: JULABO", WORKER)
        page.look("connection")

        walk.click("Runs", "New run", "Measurement of a liquid by laser flash")
        files = [
            {"name": name, "mimeType": "text/csv", "buffer": SCOPE.encode()} for name in ("a.csv", "b.csv")
        ]
        page.get_by_label("Traces").set_input_files(files)
        walk.sees("'Channel 1' and 'Channel 2' could each be the signal")
        page.look("ambiguous-upload")
        walk.fill({"Signal: column": "Channel 2"})
        walk.sees("60 rows: time in second, signal in Volt")
        page.look("directed-upload")
        walk.click("Read the other files here alike")
        expect(page.get_by_text("60 rows")).to_have_count(2)
        walk.click("Save and evaluate")
        expect(page.get_by_text("60 rows")).to_have_count(2)


@pytest.mark.parametrize("ending", [signal.SIGKILL, signal.SIGTERM])
def test_the_bath_is_off_after_the_server_has_ended(page, tmp_path, ending):
    home = tmp_path / "home"
    init(home).check_returncode()
    with simulating(speed=5) as bench:
        with running(home, "serve", "--port", "0") as server:
            walk = Walk(page, server.address, tmp_path)
            page.goto(server.address)
            walk.administrator_adds_people()
            walk.log_in("technician", first=True)
            walk.click("Assets", "Add an asset")
            walk.fill({"Name": "Bath", "Kind": "Bath", "Driver": "Julabo", "VISA": bench["bath"].address})
            walk.click("Save", "Assets", "Add an asset")
            walk.fill({"Name": "Pt100", "Kind": "Thermometer"})
            walk.click("Save", "Runs", "New run", "Calibration by comparison")
            walk.fill({"Item": "Pt100"})
            walk.click("Save as a draft", "log the stability of a bath")
            walk.fill({"Set point": "60"})
            walk.click("Start")
            walk.sees("Waiting for a stable 60 °C", WORKER)
            page.goto("about:blank")
            server.send_signal(ending)
            server.wait(60)
        assert outputs_on(bench) == (["bath"] if ending == signal.SIGKILL else [])
        with running(home, "serve", "--port", "0") as server:
            deadline = time.monotonic() + 60
            while outputs_on(bench) and time.monotonic() < deadline:
                time.sleep(0.1)
            assert outputs_on(bench) == []
            page.goto(f"{server.address}/runs/1/")
            walk.sees("The worker stopped" if ending == signal.SIGKILL else "The worker was shut down.")
            walk.sees("acquisition-1-bath-incomplete.csv")
