import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "metrology.settings")
app = Celery("metrology", include=["metrology.jobs.queue"])
app.config_from_object("django.conf:settings", namespace="CELERY")
