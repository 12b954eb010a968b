"""Progress on the command line."""

import sys


class Pace:
    """A line for each step, and for each twentieth of the work. Only for a person, never for a program."""

    def __init__(self) -> None:
        self.shown = (-1, "")

    def __call__(self, done: float, step: str) -> None:
        if (now := (int(20 * done), step)) != self.shown and sys.stderr.isatty():
            self.shown = now
            print(f"{done:4.0%}  {step}", file=sys.stderr)
