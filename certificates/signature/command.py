"""`metrology verify`."""

import sys
from argparse import Namespace

from certificates.signature import verifying
from methods.refusal import at
from metrology.cases.folder import file_bytes


def verify(arguments: Namespace) -> int:
    with at(str(arguments.trust)):
        roots = verifying.trusted(file_bytes(arguments.trust, 1_000_000))
    with at(str(arguments.file)):
        data = file_bytes(arguments.file, verifying.MAX_BYTES)
    try:
        signed = verifying.verify(data, roots)
    except verifying.NotValid as cause:
        print(f"{arguments.file} is NOT VALID: {_plain(str(cause))}", file=sys.stderr)
        return 1
    print(f"{arguments.file} is whole, and signed by a trusted key.")
    for label, text in (("Document", signed.title), ("Key", signed.key), (signed.meaning, signed.name)):
        print(_plain(f"  {label}: {text}"))
    print(f"  Signed: {signed.at:%Y-%m-%d %H:%M %z}, by the signer's clock")
    print("Whether it was replaced or withdrawn since, only the address in its QR code can tell.")
    return 0


def _plain(text: str) -> str:
    return "".join(filter(str.isprintable, text))
