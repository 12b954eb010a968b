"""The `metrology` command as a process of its own, on loopback."""

import os
import re
import subprocess
import sys
from contextlib import contextmanager

# METROLOGY_COMMAND names another installation of the command, such as one from a wheel.
COMMAND = (
    [os.environ["METROLOGY_COMMAND"]]
    if "METROLOGY_COMMAND" in os.environ
    else [sys.executable, "-m", "metrology"]
)
ADMINISTRATOR_PASSWORD = "the first pass phrase"


def _options(home, variables):
    inherited = {name: value for name, value in os.environ.items() if name != "DATABASE_URL"}
    return {
        "env": inherited | {"METROLOGY_HOME": str(home)} | variables,
        "cwd": home.parent,
        "encoding": "utf-8",
    }


def metrology(home, *arguments, typed="", **variables):
    command = [*COMMAND, *map(str, arguments)]
    return subprocess.run(command, input=typed, capture_output=True, timeout=300, **_options(home, variables))


def init(home, **variables):
    arguments = ("--name", "Thermal Laboratory", "--admin", "administrator", "--time-zone", "Europe/Prague")
    return metrology(home, "init", *arguments, typed=ADMINISTRATOR_PASSWORD + "\n", **variables)


@contextmanager
def running(home, *arguments, **variables):
    """Gives the process once it says that it is ready, with `address` set if it serves."""
    with subprocess.Popen(
        [*COMMAND, *arguments], stdout=subprocess.PIPE, **_options(home, variables)
    ) as process:
        try:
            ready = next(line for line in process.stdout if "Ctrl+C" in line)
            process.address = "".join(re.findall(r"http://[\d.]+:\d+", ready))
            yield process
        finally:
            process.kill()
