"""JSON in and out, with nothing in it that could be read in two ways."""

import json
import re
from collections import Counter
from typing import IO, Any

from django.conf import settings
from rest_framework.exceptions import ParseError
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.parsers import BaseParser

from api.conventions.errors import TooLarge

MAX_DEPTH = 20
_NO_TEXT = re.compile(r"[\x00\ud800-\udfff]")
_TOO_DEEP = f"it is nested deeper than {MAX_DEPTH} levels"


class StrictJSON(BaseParser):
    media_type = "application/json"

    def parse(self, stream: IO[Any], media_type: str | None = None, parser_context: Any = None) -> Any:
        data = stream.read(settings.DATA_UPLOAD_MAX_MEMORY_SIZE + 1)
        if len(data) > settings.DATA_UPLOAD_MAX_MEMORY_SIZE:
            megabytes = settings.DATA_UPLOAD_MAX_MEMORY_SIZE // 10**6
            raise TooLarge(f"A request may have {megabytes} MB of JSON. Upload readings as a file.")
        try:
            document = json.loads(data, object_pairs_hook=_table, parse_constant=_no_number)
            _check(document, MAX_DEPTH)
        except RecursionError:
            raise ParseError(f"The JSON cannot be taken: {_TOO_DEEP}.") from None
        except ValueError as error:
            raise ParseError(f"The JSON cannot be taken: {error}.") from None
        return document


class OneFormat(DefaultContentNegotiation):
    """Each route has one, whatever a client says that it accepts."""

    def select_renderer(self, request: Any, renderers: Any, format_suffix: str | None = None) -> Any:
        return renderers[0], renderers[0].media_type


def _table(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(table := dict(pairs)) < len(pairs):
        raise ValueError(f"{Counter(key for key, _ in pairs).most_common(1)[0][0][:40]!r} is stated twice")
    return table


def _no_number(word: str) -> None:
    raise ValueError(f"{word} is no number")


def _check(part: Any, levels: int) -> None:
    if isinstance(part, str) and _NO_TEXT.search(part):
        raise ValueError(f"{part[:40]!r} holds a null character or half of a surrogate pair")
    if isinstance(part, dict | list):
        if not levels:
            raise ValueError(_TOO_DEEP)
        for one in (*part, *part.values()) if isinstance(part, dict) else part:
            _check(one, levels - 1)
