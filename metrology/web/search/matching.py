"""The records that a search finds."""

from typing import Any

from django.db.models import Q, QuerySet

from metrology.web.ids import ids
from metrology.web.narrowing import Bound, among
from metrology.web.search import index
from metrology.web.search.columns import NUMBERED, SEARCHED
from metrology.web.search.words import words_of

MAX_CANDIDATES = 3000


def searched(records: QuerySet[Any], text: str) -> QuerySet[Any]:
    """Those in which every word of the text occurs, in any case, also as part of a longer one."""
    label, words = records.model._meta.label_lower, words_of(text)
    if (column := NUMBERED.get(label, {}).get(" ".join(words[:-1]).lower())) and (number := ids(words[-1:])):
        return records.filter(**{column: number[0]})
    for word in words:
        records = records.filter(Q(*((f"{path}__holds", word) for path in SEARCHED[label]), _connector=Q.OR))
    if (newest := index.candidates(label, words, MAX_CANDIDATES)) is None:
        return records
    if len(newest) < MAX_CANDIDATES:
        return records.filter(pk__in=among(newest))
    # So many hold the words that reading on from the newest of them soon fills a page.
    return records.filter(Bound(Q(pk__lte=newest[0])))
