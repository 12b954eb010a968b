import pytest


@pytest.fixture
def api(lab):
    from tests.calling import Callers

    return Callers(lab)
