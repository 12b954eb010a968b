"""Multiplies the originals, and brings the bookkeeping up to date."""

from datetime import date

from django.db import connection

from metrology.register.models import Asset
from metrology.runs import history
from metrology.runs.models import Due
from metrology.web.search import index
from studies.scale.filling.years import Years

BATCH = 500


def multiply(runs: int) -> None:
    is_sqlite = connection.vendor == "sqlite"
    with connection.cursor() as cursor:
        if is_sqlite:  # for this connection alone; a filling that fails is thrown away
            for setting in ("journal_mode = OFF", "synchronous = OFF", "cache_size = -500000"):
                cursor.execute(f"PRAGMA {setting}")
        with index.suspended():
            Years(runs).fill()
        assets = list(Asset.objects.filter(due=None))
        for first in range(0, len(assets), BATCH):
            histories = history.histories(assets[first : first + BATCH])
            Due.objects.bulk_create(
                Due(asset_id=pk, last_day=history.due(own, date.max)) for pk, own in histories.items()
            )
        if not is_sqlite:  # as autovacuum would have, through the years
            cursor.execute("VACUUM ANALYZE")
