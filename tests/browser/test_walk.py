import os
import uuid
from urllib.parse import urlsplit

import psycopg
import pytest
from playwright.sync_api import expect

from tests.browser.walk import Walk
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


def test_the_demo_has_work_waiting_for_its_quality_manager(page, tmp_path):
    with running(tmp_path / "home", "demo", "--port", "0") as server:
        walk = Walk(page, server.address, tmp_path)
        page.goto(server.address)
        walk.fill({"User name": "quality-manager", "Password": "demo"})
        walk.click("Log in")
        page.get_by_role("row").filter(has_text="Example Distillery").get_by_role("link").click()
        walk.fill({"Your password": "demo"})
        walk.click("Approve and issue")
        expect(page.get_by_role("status")).to_contain_text("is issued")
