"""`metrology backup`: the whole laboratory in one file."""

import sys
from argparse import Namespace

from metrology import home
from metrology.backup.archive import named
from metrology.commands.listening import end_gently
from metrology.commands.opening import connect, no_laboratory
from metrology.terminal import Pace


def backup(arguments: Namespace) -> int:
    if home.identity() is None:
        raise no_laboratory()
    connect()
    from metrology.backup import saving, snapshot

    if not snapshot.is_of_a_laboratory():
        raise no_laboratory()
    end_gently()
    try:
        saved = saving.save(arguments.file, Pace())
    except SystemExit:
        return 1  # a scheduler must not take a stopped backup for a made one
    if saved.damage:
        lacks = f"The backup is NOT COMPLETE: it lacks {len(saved.damage)} file(s)."
        print(*named(saved.damage), f"{lacks} All the rest is in {saved.path}.", sep="\n", file=sys.stderr)
        return 1
    contents = saved.contents
    print(
        f"{saved.path} ({saved.path.stat().st_size / 1e6:.1f} MB) holds {contents.laboratory} up to audit "
        f"entry {contents.last_entry}. Its last certificate is {contents.last_certificate or 'none'}."
    )
    print("It holds the private signing key too, and is not encrypted. Keep it as safe as the server.")
    return 0
