import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=150)
settings.load_profile("seeded")


@pytest.fixture
def lab(transactional_db, settings, tmp_path):
    from tests.laboratory import Lab

    settings.FILES = tmp_path / "files"
    return Lab()
