from django.core.exceptions import PermissionDenied
from django.http import HttpRequest

from metrology.accounts.models import Role, User


def user_of(request: HttpRequest, role: Role | None = None) -> User:
    if not isinstance(request.user, User):
        raise PermissionDenied
    if role:
        request.user.require(role)
    return request.user
