"""Passwords, one-time codes, tokens, and the end of a login."""

import base64
import re
from datetime import UTC, datetime, timedelta

import pytest
import time_machine
from django.test import Client
from django.utils import timezone

from methods.refusal import Refusal
from metrology.accounts import founding
from metrology.accounts.models import Token, User
from metrology.audit import trail
from metrology.audit.models import Entry
from tests.laboratory import PASSWORD, Person, errors, text

PAGE = {"HTTP_ACCEPT": "text/html"}


def log_in(username, password, code="", address="127.0.0.1"):
    typed = {"username": username, "password": password, "code": code}
    return Client(REMOTE_ADDR=address).post("/login/", typed, follow=True)


def test_logins_are_on_record_and_guessing_is_slowed(lab):
    assert log_in("auditor", PASSWORD).request["PATH_INFO"] == "/"
    assert (Entry.objects.first().actor, Entry.objects.first().action) == ("auditor", "logged in")
    for _ in range(10):
        log_in("auditor", "guess")
    assert "Wait five minutes" in errors(log_in("auditor", PASSWORD))


def test_a_password_set_by_an_administrator_can_only_change_itself(lab):
    typed = {
        "username": "new",
        "full_name": "New",
        "quality_manager": "on",
        "new_password": "handed over once",
    }
    lab.administrator.add(User, "/people/new/", typed)
    page = log_in("new", "handed over once")
    assert page.request["PATH_INFO"] == "/password/"
    assert page.client.get("/review/").url == "/password/"
    own = {"old_password": "handed over once", "new_password1": PASSWORD, "new_password2": PASSWORD}
    page.client.post("/password/", own)
    assert page.client.get("/review/").status_code == 200
    assert "handed over" not in text(lab.auditor.open("/audit/"))


@pytest.mark.parametrize(
    ("typed", "message"),
    [({"quality_manager": "on"}, "right to approve"), ({"administrator": []}, "own access")],
)
def test_an_administrator_cannot_promote_or_lock_out_themselves(lab, typed, message):
    page = lab.administrator.send(f"/people/{lab.administrator.user.pk}/", typed | {"reason": "Because"})
    assert message in errors(page)


def test_a_closed_account_loses_access_at_once(lab):
    leaver = Person("leaver", "technician")
    lab.administrator.send(f"/people/{leaver.user.pk}/", {"is_active": [], "reason": "Left"})
    assert leaver.open("/runs/").request["PATH_INFO"] == "/login/"


def test_one_computer_cannot_try_many_names_and_locks_out_no_other(lab):
    for number in range(30):
        log_in(f"name-{number}", "guess", address="192.0.2.7")
    entries = Entry.objects.count()
    assert "from your computer" in errors(log_in("auditor", PASSWORD, address="192.0.2.7"))
    assert Entry.objects.count() == entries
    assert log_in("auditor", PASSWORD).request["PATH_INFO"] == "/"
    with time_machine.travel(timezone.now() + timedelta(minutes=5)):
        assert log_in("auditor", PASSWORD, address="192.0.2.7").request["PATH_INFO"] == "/"


def test_the_old_password_cannot_be_guessed_from_an_open_page(lab):
    new = {"new_password1": "another long phrase", "new_password2": "another long phrase"}
    for _ in range(10):
        lab.auditor.client.post("/password/", new | {"old_password": "guess"})
    assert "Wait five minutes" in errors(lab.auditor.send("/password/", new | {"old_password": PASSWORD}))


def test_an_idle_login_ends_though_its_page_follows_a_job(lab):
    client, start = log_in("technician", PASSWORD).client, timezone.now()

    def after(minutes, send, address, **headers):
        with time_machine.travel(start + timedelta(minutes=minutes)):
            return send(address, **headers)

    assert after(29, client.get, "/runs/", **PAGE).status_code == 200
    assert after(58, client.post, "/presence/").json()["user"] == "technician"  # someone types
    assert after(87, client.get, "/runs/1/progress/").status_code == 200
    assert after(90, client.get, "/presence/").json()["user"] == ""
    assert after(90, client.get, "/runs/", **PAGE).url.startswith("/login/")


def test_one_time_codes_are_those_of_rfc_6238_and_count_once(lab, monkeypatch):
    """Its appendix B gives 07081804 at 1111111109 s, and 14050471 two seconds later."""
    monkeypatch.setattr("pyotp.random_base32", lambda: base64.b32encode(b"12345678901234567890").decode())
    with time_machine.travel(datetime.fromtimestamp(1111111109, UTC), tick=False):
        typed = {"code": "081805", "password": PASSWORD}
        assert "The code is wrong" in errors(lab.manager.send("/account/codes/", typed))
        assert "<strong>on</strong>" in lab.manager.send("/account/codes/", typed | {"code": "081 804"}).text
        assert "needs the code" in errors(log_in("quality_manager", PASSWORD))
        assert "used before" in errors(log_in("quality_manager", PASSWORD, "081804"))
        assert "password is wrong" in errors(log_in("quality_manager", "guess", "050471"))
        assert log_in("quality_manager", PASSWORD, "050471").request["PATH_INFO"] == "/"
        assert "used before" in errors(log_in("quality_manager", PASSWORD, "050471"))
    assert "GEZDGNBV" not in str(list(Entry.objects.values_list("after")))

    lab.administrator.send(f"/people/{lab.manager.user.pk}/", {"lost_app": "on", "reason": "Lost the phone"})
    assert Entry.objects.first().action == "switched one-time codes off"
    assert log_in("quality_manager", PASSWORD).request["PATH_INFO"] == "/"


def test_a_token_is_shown_once_and_kept_as_a_hash(lab):
    typed = {"name": "Importer", "password": PASSWORD}
    assert "password is wrong" in errors(lab.technician.send("/account/", typed | {"password": "guess"}))
    (secret,) = re.findall(r"mtr_[\w-]{43}", lab.technician.send("/account/", typed).text)
    assert secret not in lab.technician.open("/account/").text
    assert secret[4:] not in str([*Token.objects.values_list(), *Entry.objects.values_list()])
    assert "Importer" not in lab.auditor.open("/account/").text
    assert "Importer" in lab.administrator.open("/account/").text
    assert "Importer" not in lab.technician.press(f"/account/tokens/{Token.objects.get().pk}/revoke/").text


def test_a_database_that_holds_the_demos_accounts_is_refused(lab):
    founding.refuse_demo_accounts()
    trail.write(founding.DEMO_FOUNDED)
    with pytest.raises(Refusal, match="the demo's"):
        founding.refuse_demo_accounts()
