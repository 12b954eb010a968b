import sys


def show_progress(done: float, step: str) -> None:
    """Only to a person, and never into the output that a program reads."""
    if sys.stderr.isatty():
        print(f"{done:4.0%}  {step}", file=sys.stderr)
