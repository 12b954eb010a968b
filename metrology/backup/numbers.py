"""Certificates that were issued after a backup are not in it, and their numbers must not be used again.

The trail's entry of a restore holds the last number in use, so that number is as safe as the trail.
"""

from methods.refusal import Refusal
from metrology.audit import trail
from metrology.audit.models import Entry
from metrology.backup.contents import Contents

ACTION, MOST = "restored a backup", 999_999_999


def checked(stated: int | None, contents: Contents) -> int:
    if stated is not None and not contents.last_number <= stated <= MOST:
        raise Refusal(
            f"--last-number must lie between {contents.last_number}, the last in the backup, and {MOST}."
        )
    return contents.last_number if stated is None else stated


def note(file: str, contents: Contents, last_number: int, lacking: int) -> None:
    facts = {"file": file, "made": contents.made, "software": contents.software, "files_lacking": lacking}
    ends = {"last_certificate": contents.last_certificate, "last_number": max(last_number, last())}
    trail.write(ACTION, after=facts | ends)


def last() -> int:
    """The running number that was in use at the latest restore, or 0."""
    entry = Entry.objects.filter(action=ACTION).first()
    return entry.after["last_number"] if entry else 0
