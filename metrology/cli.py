"""The `metrology` command."""

import argparse
import io
import json
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from instruments.readers.kinds import KINDS
from methods.refusal import Refusal
from metrology.cases import reading
from metrology.cases.folder import result_of_file
from metrology.report.text import report
from metrology.terminal import Pace
from metrology.version import VERSION

# Commands are imported by name, so that each loads only what it needs. These need no Django.
_APART = {
    "simulate": "metrology.simulate",
    "validate": "certificates.validation.command",
    "verify": "certificates.signature.command",
}


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", line_buffering=True)
    arguments = _parser().parse_args(argv)
    try:
        if arguments.command == "evaluate":
            return _evaluate(arguments.cases, arguments.json)
        if arguments.command == "read":
            return _read(arguments)
        module = import_module(_APART.get(arguments.command, f"metrology.commands.{arguments.command}"))
        return getattr(module, arguments.command)(arguments)
    except Refusal as refusal:
        print(f"metrology: {refusal}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1


def _evaluate(cases: Sequence[str], as_json: bool) -> int:
    status = 0
    for case in cases:
        try:
            result = result_of_file(case, Pace())
        except Refusal as refusal:
            print(refusal, file=sys.stderr)
            status = 2
        else:
            print(json.dumps(result, allow_nan=False) if as_json else report(case, result))
    return status


def _read(arguments: argparse.Namespace) -> int:
    directions = {key: getattr(arguments, key) for key in ("columns", "take", "decimal_mark", "sheet")}
    found = reading.read(arguments.file, KINDS[arguments.kind], directions)
    print(json.dumps(reading.document(found), allow_nan=False) if arguments.json else reading.report(found))
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="metrology",
        description="Calibration, measurement and certificates for the thermal conductivity of liquids.",
        epilog="METROLOGY_HOME names the data folder.",
    )
    parser.add_argument("--version", action="version", version=f"metrology {VERSION}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    command = commands.add_parser("evaluate", help="evaluate case files, without a database")
    command.add_argument("cases", nargs="+", metavar="CASE")
    command.add_argument("--json", action="store_true", help="print one line of JSON a case")

    command = commands.add_parser("read", help="show what is understood of a data file")
    command.add_argument("file", metavar="FILE")
    command.add_argument("--kind", required=True, choices=sorted(KINDS))
    command.add_argument("--json", action="store_true", help="print its numbers, in SI units and °C")
    command.add_argument(
        "--columns", metavar="HEADINGS", help='for a file without any: "Time (ms),Signal (V)"'
    )
    command.add_argument("--take", action="append", metavar="KEY=NUMBER[:UNIT]", help="such as signal=3:mV")
    command.add_argument("--decimal-mark", choices=".,")
    command.add_argument("--sheet", help="of a workbook")

    command = commands.add_parser("demo", help="serve a filled example laboratory on 127.0.0.1")
    command.add_argument("--port", type=int, default=8000)
    command.add_argument("--export", type=Path, metavar="DIR", help="write its certificates there, and end")

    command = commands.add_parser("init", help="create a real, empty laboratory")
    command.add_argument("--name", help="of the laboratory")
    command.add_argument("--admin", metavar="USERNAME", help="its password is asked for, or read from a pipe")
    command.add_argument("--time-zone", help="such as Europe/Prague; by default this computer's")

    command = commands.add_parser("serve", help="serve the laboratory")
    command.add_argument("--host", default="127.0.0.1", help="the address to listen on")
    command.add_argument("--port", type=int, default=8000)

    command = commands.add_parser("simulate", help="run the simulated instruments on 127.0.0.1")
    command.add_argument("--port", type=int, default=5025, help="of the first; 0 takes any free ones")
    command.add_argument("--speed", type=float, default=100, help="of their clock")
    command.add_argument(
        "--fault", action="append", default=[], metavar="INSTRUMENT=FAULT", help="source=late"
    )
    command.add_argument(
        "--assets", type=Path, metavar="CSV", help="write a list to import into the register"
    )

    command = commands.add_parser("validate", help="compute the published examples, and write a dated report")
    command.add_argument(
        "--output", type=Path, metavar="FILE.pdf", help="by default, named after the date and time"
    )

    command = commands.add_parser("verify", help="check a certificate's signature, offline")
    command.add_argument("file", type=Path, metavar="FILE.pdf")
    command.add_argument(
        "--trust", type=Path, required=True, metavar="PEM", help="the laboratory's lab-root.pem"
    )

    command = commands.add_parser("worker", help="run background jobs from CELERY_BROKER_URL")
    command.add_argument(
        "--bench", action="store_true", help="serve the instruments' queue, on the computer at the bench"
    )

    command = commands.add_parser("audit", help="check the trail, records and files; exit 1 on a mismatch")
    command.add_argument(
        "copies", nargs="*", type=Path, metavar="FILE.pdf", help="certificates that were kept elsewhere"
    )
    command.add_argument(
        "--head", action="append", default=[], metavar="NUMBER:HASH", help="the audit entry that one prints"
    )

    command = commands.add_parser("backup", help="write the whole laboratory into one file, keys included")
    command.add_argument("file", type=Path, metavar="FILE", help="a new file, such as lab.tar.gz")

    command = commands.add_parser("restore", help="restore a backup into a new folder and an empty database")
    command.add_argument("file", type=Path, metavar="FILE")
    command.add_argument(
        "--last-number", type=int, metavar="N", help="the running number of the last certificate ever issued"
    )
    command.add_argument("--incomplete", action="store_true", help="take a backup that lacks stored files")
    return parser
