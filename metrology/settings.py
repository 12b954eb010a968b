"""Set by the environment variables that docs/running.md lists."""

import os
import secrets
from pathlib import Path
from typing import Any

import dj_database_url

from metrology import home

os.environ.setdefault("RL_shapeChecking", "0")  # ReportLab's check of attributes doubles the time of a plot
os.environ.setdefault("RL_useA85", "0")

HOME = home.folder()
_identity = home.identity()
# Without a laboratory, as in `manage.py check`, nothing is signed that has to last.
SECRET_KEY = _identity.secret if _identity else secrets.token_urlsafe(48)
DEMO = bool(_identity and _identity.demo)
DEBUG = os.environ.get("METROLOGY_DEBUG") == "1"
ALLOWED_HOSTS = [
    "localhost",
    "127.0.0.1",
    "[::1]",
    *os.environ.get("METROLOGY_HOSTS", "").replace(",", " ").split(),
]
FILES, KEYS = HOME / "files", HOME / "keys"

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "metrology.audit",
    "metrology.accounts",
    "metrology.jobs",
    "metrology.register",
    "metrology.runs",
    "metrology.acquisition",
    "metrology.quality",
    "metrology.agenda",
    "certificates",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "metrology.accounts.middleware.LaboratoryMiddleware",
]
ROOT_URLCONF = "metrology.urls"
FORM_RENDERER = "metrology.web.fields.Renderer"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [Path(__file__).parent.parent / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "metrology.accounts.middleware.laboratory",
            ],
            "builtins": ["metrology.web.tags"],
        },
    }
]
STATIC_URL = "/static/"
STATICFILES_DIRS = [Path(__file__).parent / "static"]
WHITENOISE_USE_FINDERS = True

_EMBEDDED: Any = {
    "ENGINE": "django.db.backends.sqlite3",
    "NAME": HOME / home.DATABASE,
    "OPTIONS": {
        "transaction_mode": "IMMEDIATE",  # otherwise concurrent writers fail instead of waiting
        "timeout": 20,
        "init_command": f"PRAGMA journal_mode=WAL; PRAGMA synchronous={'NORMAL' if DEMO else 'FULL'};",
    },
}
DATABASES = {"default": dj_database_url.config() if os.environ.get("DATABASE_URL") else _EMBEDDED}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

AUTH_USER_MODEL = "accounts.User"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
if DEMO:  # its password is public, and a slow hash at each approval would double its start-up
    PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
LOGIN_URL = LOGOUT_REDIRECT_URL = "login"
LOGIN_REDIRECT_URL = "home"
# Cookies ignore the port, and a demo may run beside a real laboratory.
SESSION_COOKIE_NAME = "demo_session" if DEMO else "session"

DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000
DATA_UPLOAD_MAX_NUMBER_FILES = 1000
DATA_UPLOAD_MAX_MEMORY_SIZE = 10_000_000

TIME_ZONE = "UTC"  # pages and due dates use the laboratory's own
USE_I18N = False

EMBEDDED_WORKER = not os.environ.get("CELERY_BROKER_URL")
CELERY_BROKER_URL = os.environ.get("CELERY_BROKER_URL") or "memory://localhost/"
CELERY_BROKER_TRANSPORT_OPTIONS = {"polling_interval": 0.02} if EMBEDDED_WORKER else {}
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_WORKER_PREFETCH_MULTIPLIER = 0 if EMBEDDED_WORKER else 1
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_TASK_IGNORE_RESULT = True

MAIL_URL = os.environ.get("METROLOGY_MAIL_URL", "")
DEFAULT_FROM_EMAIL = os.environ.get("METROLOGY_MAIL_FROM", "")

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {"django": {"level": "ERROR"}, "waitress.queue": {"level": "ERROR"}},
}
