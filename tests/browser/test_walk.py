import os
import uuid
from urllib.parse import urlsplit

import psycopg
import pytest
from playwright.sync_api import expect

from tests.browser.walk import WORKER, Walk
from tests.cases import EXAMPLES
from tests.processes import init, metrology, running


@pytest.fixture
def services():
    """A new database on the server of TEST_DATABASE_URL, and the Redis of TEST_BROKER_URL."""
    server, name = os.environ["TEST_DATABASE_URL"], f"walk_{uuid.uuid4().hex}"
    with psycopg.connect(server, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
        database = urlsplit(server)._replace(path=f"/{name}").geturl()
        yield {"DATABASE_URL": database, "CELERY_BROKER_URL": os.environ["TEST_BROKER_URL"]}
        connection.execute(f"DROP DATABASE {name} WITH (FORCE)")


def test_on_one_computer(page, tmp_path):
    home = tmp_path / "home"
    init(home).check_returncode()
    with running(home, "serve", "--port", "0") as server:
        Walk(page, server.address, tmp_path).whole()
    assert metrology(home, "audit").returncode == 0


def test_on_postgresql_and_redis_with_a_worker_of_its_own(page, tmp_path, services):
    home = tmp_path / "home"
    init(home, **services).check_returncode()
    with running(home, "serve", "--port", "0", **services) as server, running(home, "worker", **services):
        Walk(page, server.address, tmp_path).whole()
    assert metrology(home, "audit", **services).returncode == 0
    assert not (home / "metrology.sqlite3").exists()


def test_the_demo_its_review_and_the_map_of_the_probes(page, demo_home, tmp_path):
    with running(demo_home, "demo", "--port", "0") as server:
        walk = Walk(page, server.address, tmp_path)
        page.goto(server.address)
        walk.fill({"User name": "quality-manager", "Password": "demo"})
        walk.click("Log in")
        page.get_by_role("row").filter(has_text="Example Distillery").get_by_role("link").click()
        walk.fill({"Your password": "demo"})
        walk.click("Approve and issue")
        expect(page.get_by_role("status")).to_contain_text("is issued")

        walk.click("Log out")
        walk.fill({"User name": "technician", "Password": "demo"})
        walk.click("Log in", "Lots", "SIM-G60", "Compare its results")
        walk.sees("Consistent.")
        walk.click("Assets", "Simulated array")
        page.get_by_role("link", name="44 retired").click()
        page.look("probe")
        page.get_by_role("row").filter(has_text="retired").get_by_role("link").first.click()
        walk.click("Measure with this calibration")
        expect(page.get_by_role("button", name="Probe 44: retired")).to_be_visible()
        walk.fill(
            {
                "Temperature of the liquids": "40",
                "Temperature of the liquids (°C): kind": "exact",
                "Name": "Milk",
            }
        )
        walk.click("Unit 1", "Unit 2", "Probe 17: Milk", "Add sample")
        second = page.get_by_role("group", name="sample").last
        walk.fill({"Name": "Syrup"}, second)
        walk.click("Unit 3", "Probe 20: Milk")
        expect(page.get_by_label("Probes", exact=True).first).to_have_value("1-16, 18-19")
        expect(second.get_by_label("Probes")).to_have_value("20-30")
        page.look("probe-map")
        page.get_by_label("Sessions of the samples").set_input_files(EXAMPLES / "thermistor/samples.csv")
        walk.click("Save and evaluate")
        walk.sees("samples.csv: it has 10 probes, and the calibration has 60.", WORKER)

        walk.click("Runs", "New run", "Characterisation of a module")
        expect(page.get_by_label("Number of couples", exact=True)).to_be_visible()
        page.look("module-form")
        walk.fill({"Stored suspended stage": "Peltier"})
        expect(page.get_by_label("Number of couples", exact=True)).to_be_hidden()

        walk.click("Log out")
        walk.fill({"User name": "quality-manager", "Password": "demo"})
        walk.click("Log in")
        walk.manager_sees_to_a_wrong_lot_and_a_failed_check()
