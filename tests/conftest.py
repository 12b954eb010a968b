import gc
import math
import os
from functools import cache
from unittest import mock

import pytest
from cryptography.hazmat.primitives.asymmetric import rsa
from django.template import Template
from django.test import TransactionTestCase
from hypothesis import settings

from instruments.drivers import link
from instruments.simulators.bench.laboratory import simulating

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=150)
settings.load_profile("seeded")


_new_key = rsa.generate_private_key
_first_key = cache(_new_key)


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_auto_num_workers():
    """One more than the cores, since some tests wait for time-outs."""
    return (os.cpu_count() or 1) + 1


@pytest.hookimpl(wrapper=True)
def pytest_collection():
    """Or the collector would spend a tenth of the time on what the imports made."""
    gc.disable()
    try:
        return (yield)
    finally:
        gc.freeze()
        gc.set_threshold(100_000)
        gc.enable()


@pytest.fixture(scope="session", autouse=True)
def _quick_emptying():
    """Django's own flush truncates each table and makes every permission anew, after each test."""
    from tests import stock

    with mock.patch.object(TransactionTestCase, "_fixture_teardown", staticmethod(stock.empty)):
        yield


@pytest.fixture(scope="session", autouse=True)
def _contexts_of_pages_only(django_test_environment):
    """The client copies the context of each template that it is told of, and each widget is one."""
    told = Template._render

    def render(template, context):
        if (template.name or "").startswith(("django/forms/", "forms/field.")):
            return template.nodelist.render(context)
        return told(template, context)

    with mock.patch.object(Template, "_render", render):
        yield


@pytest.fixture
def lab(transactional_db, settings, tmp_path, monkeypatch):
    from metrology.audit import guard
    from tests.laboratory import Lab

    settings.FILES, settings.KEYS = tmp_path / "files", tmp_path / "keys"
    monkeypatch.setattr("certificates.signature.key.BITS", 2048)  # quicker to make
    makers = iter([_first_key])  # only a test's later keys are new
    monkeypatch.setattr(
        rsa, "generate_private_key", lambda *size, **named: next(makers, _new_key)(*size, **named)
    )
    guard.install()
    return Lab()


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
