"""The `metrology` command, in as many processes as a laboratory runs."""

import os
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Self

from studies.live.servers import free_port, until

COMMAND = [sys.executable, "-m", "metrology"]
ADMINISTRATOR, PASSWORD = "administrator", "a pass phrase for studies"
START_SECONDS = 300


class Process:
    """It can be killed and started again. All that it prints goes to its log."""

    def __init__(self, arguments: list[str], environment: Mapping[str, str], log: Path, address: str) -> None:
        self.arguments, self.environment, self.log, self.address = arguments, environment, log, address
        self.start()

    def start(self) -> None:
        with self.log.open("ab") as log:
            self._logged = log.tell()
            self._popen = subprocess.Popen(
                [*COMMAND, *self.arguments], env=self.environment, stdout=log, stderr=subprocess.STDOUT
            )

    def wait_until_ready(self) -> Self:
        until(lambda: self.is_ready() or not self.lives(), START_SECONDS)
        if not (self.is_ready() and self.lives()):
            raise RuntimeError(f"`{' '.join(self.arguments)}` did not start:\n{self._printed()}")
        return self

    def is_ready(self) -> bool:
        return "Ctrl+C" in self._printed()

    def lives(self) -> bool:
        return self._popen.poll() is None

    def kill(self) -> None:
        self._popen.kill()
        self._popen.wait()

    def _printed(self) -> str:
        return self.log.read_bytes()[self._logged :].decode(errors="replace")


class Laboratory:
    """Empty at first. It takes no setting from the environment, so that it cannot reach a real one."""

    def __init__(self, folder: Path, **variables: str) -> None:
        self.folder, self.home, self.files = folder, folder / "home", folder / "files"
        self.files.mkdir(parents=True)
        ours = ("METROLOGY_", "DATABASE_URL", "CELERY_", "DJANGO_", "PYTHONDONTWRITEBYTECODE")
        self.environment = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
        self.environment |= {"METROLOGY_HOME": str(self.home), "METROLOGY_FILES": str(self.files)}
        self.environment |= {"OPENBLAS_NUM_THREADS": "1", **variables}
        self.processes: list[Process] = []
        arguments = ("--name", "Simulated Laboratory", "--admin", ADMINISTRATOR, "--time-zone", "UTC")
        if (done := self.run("init", *arguments, typed=PASSWORD)).returncode:
            raise RuntimeError(done.stderr)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for process in self.processes:
            process.kill()

    def run(self, *arguments: str, typed: str = "") -> subprocess.CompletedProcess[str]:
        command = [*COMMAND, *arguments]
        return subprocess.run(
            command, env=self.environment, input=typed, capture_output=True, encoding="utf-8"
        )

    def serve(self) -> Process:
        port = free_port()
        return self.start("serve", "--port", str(port), address=f"http://127.0.0.1:{port}")

    def start(self, *arguments: str, address: str = "", **variables: str) -> Process:
        log = self.folder / f"{len(self.processes) + 1}-{arguments[0]}.log"
        self.processes.append(Process(list(arguments), self.environment | variables, log, address))
        return self.processes[-1]
