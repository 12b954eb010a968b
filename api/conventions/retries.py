"""A request that is sent again with its Idempotency-Key gets its first answer, and makes nothing."""

import json
import re
from collections.abc import Callable
from datetime import timedelta
from typing import Any

from django.utils import timezone
from django.utils.crypto import salted_hmac
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request

from api.conventions.errors import Invalid
from api.models import Receipt
from methods.refusal import Refusal
from metrology.accounts.models import User

HEADER, KEPT = "Idempotency-Key", timedelta(30)
PATTERN = r"^[!-~]{1,200}$"


def once(request: Request, user: User, act: Callable[[], Any], is_required: bool) -> Any:
    """Call it inside `trail.changing`, so that the record and its receipt exist together or not at all."""
    if (key := request.headers.get(HEADER)) is None and not is_required:
        return act()
    if not re.fullmatch(PATTERN, key or ""):
        wanted = "Send this header with a text of your own, such as a UUID, and the same text when you retry."
        raise Invalid({HEADER: [wanted]})
    sent = json.dumps([request.path, request.data], sort_keys=True)
    digest = salted_hmac(HEADER, sent, algorithm="sha256").hexdigest()  # it may hold a password
    Receipt.objects.filter(at__lt=timezone.now() - KEPT).delete()
    if receipt := Receipt.objects.filter(user=user, key=key).first():
        if receipt.request != digest:
            raise Refusal(f"This {HEADER} was used for another request. Give each new request its own.")
        return receipt.answer
    answer = json.loads(JSONRenderer().render(act()))
    Receipt.objects.create(user=user, key=key or "", request=digest, answer=answer)
    return answer
