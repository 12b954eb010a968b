import gc
import math

import pytest
from hypothesis import settings

from instruments.drivers import link
from instruments.simulators.bench.laboratory import simulating

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=150)
settings.load_profile("seeded")


def pytest_collection_finish():
    """Or the collector would spend a tenth of the time on what the imports made."""
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.fixture
def lab(transactional_db, settings, tmp_path, monkeypatch):
    from metrology.audit import guard
    from tests.laboratory import Lab, drop_the_guard

    settings.FILES, settings.KEYS = tmp_path / "files", tmp_path / "keys"
    monkeypatch.setattr("certificates.signature.key.BITS", 2048)  # quicker to make
    guard.install()
    yield Lab()
    drop_the_guard()  # which would stop the database from being emptied


@pytest.fixture
def bench():
    with simulating(speed=math.inf, seed=1) as servers:
        yield servers


@pytest.fixture
def impatient(monkeypatch):
    """For tests that wait for a time-out."""
    monkeypatch.setattr(link, "PATIENCE", 0.7)


@pytest.fixture
def wired(lab, bench):
    from tests.acquiring import Bench

    return Bench(lab, bench)
