"""Trials in a process of their own, so that a crash or a hang is a finding like any other."""

import faulthandler
import signal
import sys
import sysconfig
import traceback
import warnings
from collections.abc import Callable, Iterator
from multiprocessing import get_context
from multiprocessing.connection import Connection
from random import Random

from methods.refusal import Refusal
from studies.fuzzing.specimen import Specimen

Maker = Callable[[Random], Specimen]
RESULT, REFUSAL = "result", "refusal"
_LIBRARIES = (sysconfig.get_path("stdlib"), sysconfig.get_path("purelib"))
WARNINGS = (RuntimeWarning, SyntaxWarning)
MOST_SECONDS, MOST_WAITING, MOST_MEMORY = 30, 900, 4 * 2**30
"""Of the processor for one trial, of the clock, and in bytes."""


def specimen(make: Maker, seed: int, number: int) -> Specimen:
    return make(Random(f"{seed}/{number}"))


def outcome(one: Specimen) -> str:
    """`RESULT`, `REFUSAL`, or else the finding. A warning counts even where the product goes on."""
    with warnings.catch_warnings(record=True) as warned:
        warnings.simplefilter("ignore")
        for category in WARNINGS:
            warnings.simplefilter("always", category)
        try:
            one.result()
            found = RESULT
        except Refusal:
            found = REFUSAL
        except KeyboardInterrupt:
            raise
        except BaseException as error:  # a panic in a compiled library is no Exception
            frames = traceback.extract_tb(error.__traceback__)
            own = [frame for frame in frames if not frame.filename.startswith(_LIBRARIES)][-1]
            return f"{type(error).__name__} at {own.filename}:{own.lineno}: {str(error)[:200]}"
    return next((f"{w.category.__name__} at {w.filename}:{w.lineno}: {w.message}" for w in warned), found)


def outcomes(work: list[tuple[Maker, int]], seed: int, seconds: float = MOST_SECONDS) -> Iterator[str]:
    """One for each maker and number, in their order."""
    context, done = get_context("spawn"), 0
    while done < len(work):
        ours, theirs = context.Pipe(duplex=False)
        process = context.Process(target=_try, args=(work[done:], seed, seconds, theirs), daemon=True)
        process.start()
        theirs.close()
        try:
            while done < len(work):
                yield ours.recv()
                done += 1
        except EOFError:
            process.join()
            done += 1
            hung = process.exitcode == (1 if sys.platform == "win32" else -signal.SIGPROF)
            yield (
                f"A hang: no end in {seconds:g} s" if hung else f"A crash, with the status {process.exitcode}"
            )
        process.join()


def _try(work: list[tuple[Maker, int]], seed: int, seconds: float, parent: Connection) -> None:
    faulthandler.enable()
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (MOST_MEMORY, MOST_MEMORY))
        faulthandler.register(signal.SIGPROF, chain=True)
    for make, number in work:
        one = specimen(make, seed, number)
        faulthandler.dump_traceback_later(seconds if sys.platform == "win32" else MOST_WAITING, exit=True)
        if sys.platform != "win32":  # by the processor's time, so that a busy computer finds no hang
            signal.setitimer(signal.ITIMER_PROF, seconds)
        parent.send(outcome(one))
