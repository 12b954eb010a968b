"""The product's settings, apart from any real laboratory. TEST_DATABASE_URL selects PostgreSQL."""

import os
from pathlib import Path

os.environ["METROLOGY_HOME"] = str(Path(__file__).parent / "no-laboratory")
os.environ["DATABASE_URL"] = os.environ.get("TEST_DATABASE_URL", "")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the tests already run on every core
for name in (
    "CELERY_BROKER_URL",
    "METROLOGY_DEBUG",
    "METROLOGY_FILES",
    "METROLOGY_HOSTS",
    "METROLOGY_IDLE_MINUTES",
    "METROLOGY_LEASE_SECONDS",
    "METROLOGY_URL",
):
    os.environ.pop(name, None)

from metrology.settings import *  # noqa: E402, F403

if os.environ["DATABASE_URL"]:  # no test outlives the server
    DATABASES["default"]["OPTIONS"]["options"] += " -c synchronous_commit=off"  # noqa: F405
CELERY_TASK_ALWAYS_EAGER = True
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
