"""Set by the environment variables that docs/running.md lists."""

import os
import re
import secrets
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import dj_database_url

from methods.refusal import Refusal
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
FILES = Path(os.environ.get("METROLOGY_FILES") or HOME / "files").absolute()
KEYS = HOME / "keys"

if _url := os.environ.get("METROLOGY_URL"):  # behind a proxy that speaks HTTPS
    if not re.fullmatch(r"https://[\w.-]+(:[0-9]{1,5})?/?", _url):
        raise Refusal(f"METROLOGY_URL must read like https://lab.example, not {_url!r}.")
    ALLOWED_HOSTS.append(urlsplit(_url).hostname or "")
    CSRF_TRUSTED_ORIGINS = [_url.rstrip("/")]
    SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = True
    SECURE_SSL_HOST, SECURE_REDIRECT_EXEMPT = urlsplit(_url).netloc, ["^healthz$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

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
    "api",
    "drf_spectacular_sidecar",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "metrology.web.policy.ContentPolicyMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "metrology.accounts.idling.IdleMiddleware",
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
        "timeout": 120,  # its lock is not fair, so one of many writers may wait long
        "init_command": f"PRAGMA journal_mode=WAL; PRAGMA synchronous={'NORMAL' if DEMO else 'FULL'};",
    },
}
DATABASES = {"default": dj_database_url.config() if os.environ.get("DATABASE_URL") else _EMBEDDED}
if "postgresql" in DATABASES["default"]["ENGINE"]:
    # A silent server must not hang a request, nor a dead client hold the writers' lock for hours.
    _ALIVE = {"keepalives_idle": 10, "keepalives_interval": 5, "keepalives_count": 3}
    _AT_THE_SERVER = [f"-c tcp_{name}={value}" for name, value in (_ALIVE | {"user_timeout": 25_000}).items()]
    DATABASES["default"]["OPTIONS"] = {
        **_ALIVE,
        "connect_timeout": 5,
        "tcp_user_timeout": 25_000,
        "options": " ".join(_AT_THE_SERVER),
        **DATABASES["default"].get("OPTIONS", {}),
    }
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
CSRF_COOKIE_NAME = "demo_csrf" if DEMO else "csrftoken"
if not re.fullmatch(r"[1-9][0-9]{0,3}", _idle := os.environ.get("METROLOGY_IDLE_MINUTES") or "30"):
    raise Refusal(f"METROLOGY_IDLE_MINUTES must be a whole number from 1 to 9999, not {_idle!r}.")
SESSION_COOKIE_AGE = 60 * (int(_idle) + 1)  # activity is noted once a minute
SESSION_EXPIRE_AT_BROWSER_CLOSE = True

DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000
DATA_UPLOAD_MAX_NUMBER_FILES = 1000
DATA_UPLOAD_MAX_MEMORY_SIZE = 10_000_000

TIME_ZONE = "UTC"  # pages and due dates use the laboratory's own
USE_I18N = False

EMBEDDED_WORKER = not os.environ.get("CELERY_BROKER_URL")

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_PARSER_CLASSES": ["api.conventions.parsing.StrictJSON"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "api.conventions.parsing.OneFormat",
    "DEFAULT_THROTTLE_CLASSES": ["rest_framework.throttling.UserRateThrottle"],
    "DEFAULT_THROTTLE_RATES": {"user": "6000/minute"},
    "DEFAULT_METADATA_CLASS": None,
    "DEFAULT_SCHEMA_CLASS": "api.conventions.schema.Described",
    "EXCEPTION_HANDLER": "api.conventions.errors.answer",
    "NUM_PROXIES": 0,  # the server has settled the client's address
}
SPECTACULAR_SETTINGS = {
    "TITLE": "metrology",
    "DESCRIPTION": "Numbers are in SI units and °C. Get a token from `POST /api/v1/tokens/`.",
    "VERSION": "1",
    "OAS_VERSION": "3.1.0",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "POSTPROCESSING_HOOKS": ["api.conventions.schema.complete"],
    "ENABLE_DJANGO_DEPLOY_CHECK": False,  # it would need the database
}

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
