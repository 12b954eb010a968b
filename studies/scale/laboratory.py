"""One simulated laboratory: its folder and database, the steps that fill it, and its server."""

import hashlib
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

ROOT = Path(__file__).parents[2]


@dataclass(frozen=True)
class Server:
    address: str
    pid: int

    @property
    def peak_megabytes(self) -> float:
        """Only Linux tells this of another process."""
        status = Path(f"/proc/{self.pid}/status").read_text(encoding="utf-8")
        return int(re.findall(r"VmHWM:\s*(\d+)", status)[0]) * 1024 / 1e6


@dataclass(frozen=True)
class Laboratory:
    folder: Path
    postgresql: str = ""
    """The URL of any database on the server. The laboratory gets one of its own beside it."""

    @property
    def is_filled(self) -> bool:
        return (self.folder / "filled").exists()

    def mark_filled(self) -> None:
        (self.folder / "filled").touch()

    def create(self, like: "Laboratory | None" = None) -> None:
        self.remove()
        if like:
            shutil.copytree(like.folder, self.folder, ignore=shutil.ignore_patterns("filled"))
        self._at_the_server(
            f"CREATE DATABASE {self._database} TEMPLATE {like._database if like else 'DEFAULT'}"
        )

    def remove(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)
        self._at_the_server(f"DROP DATABASE IF EXISTS {self._database} WITH (FORCE)")

    def step(self, *arguments: object) -> str:
        """In a process of its own, since Django is set up on one laboratory. Gives what it printed."""
        command = [sys.executable, "-m", "studies.scale.steps", *map(str, arguments)]
        return subprocess.check_output(command, env=self._environment, cwd=ROOT, encoding="utf-8")

    @contextmanager
    def served(self) -> Iterator[Server]:
        command = [sys.executable, "-u", "-m", "metrology", "serve", "--port", "0"]
        with subprocess.Popen(
            command, env=self._environment, cwd=ROOT, stdout=subprocess.PIPE, encoding="utf-8"
        ) as process:
            try:
                ready = next(line for line in process.stdout or () if "Ctrl+C" in line)
                yield Server(re.findall(r"http://[\d.]+:\d+", ready)[0], process.pid)
            finally:
                process.terminate()

    @property
    def _database(self) -> str:
        return f"metrology_scale_{hashlib.sha256(bytes(self.folder)).hexdigest()[:12]}"

    @property
    def _environment(self) -> dict[str, str]:
        own = ("METROLOGY_", "DATABASE_URL", "CELERY_BROKER_URL")
        found = {name: value for name, value in os.environ.items() if not name.startswith(own)}
        url = self.postgresql and urlsplit(self.postgresql)._replace(path=f"/{self._database}").geturl()
        return found | {"METROLOGY_HOME": str(self.folder), "DATABASE_URL": url}

    def _at_the_server(self, statement: str) -> None:
        if self.postgresql:
            import psycopg  # an extra

            with psycopg.connect(self.postgresql, autocommit=True) as connection:
                connection.execute(statement)
