"""A PostgreSQL and a Redis server of one's own, which may be killed."""

import os
import shutil
import socket
import subprocess
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import redis


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def until(condition: Callable[[], object], seconds: float, pause: float = 0.1) -> bool:
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            return False
        time.sleep(pause)
    return True


class Redis:
    """It keeps nothing on disk, so a restart loses every message."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.port = folder, free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"

    def start(self) -> None:
        command = [_program("redis-server"), "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]
        self.process = subprocess.Popen(command, cwd=self.folder, stdout=subprocess.DEVNULL)
        if not until(self._answers, 60):
            raise RuntimeError("Redis did not start.")

    def stop(self) -> None:
        self.process.kill()
        self.process.wait()

    def _answers(self) -> bool:
        with suppress(redis.RedisError), redis.Redis.from_url(self.url) as client:
            return bool(client.ping())
        return False


class PostgreSQL:
    def __init__(self, folder: Path) -> None:
        self.folder, self.port = folder / "postgresql", free_port()
        self.url = f"postgres://laboratory@127.0.0.1:{self.port}/postgres"
        self.folder.mkdir()
        self._user: dict[str, Any] = {}
        if hasattr(os, "geteuid") and os.geteuid() == 0:  # as whom PostgreSQL refuses to run
            self._user = {"user": "nobody"}
            shutil.chown(self.folder, "nobody")
            folder.chmod(0o711)
        self._run(
            "initdb", "--username=laboratory", "--auth=trust", "--encoding=UTF8", "--locale=C", "--no-sync"
        )
        with (self.folder / "postgresql.conf").open("a", encoding="utf-8") as file:
            file.write(f"listen_addresses = '127.0.0.1'\nport = {self.port}\nunix_socket_directories = ''\n")

    def start(self) -> None:
        self._run("pg_ctl", "start", "--wait", "--timeout=300", "--log=log")

    def stop(self) -> None:
        """As a crash does: the next start recovers from its log."""
        if (self.folder / "postmaster.pid").exists():
            self._run("pg_ctl", "stop", "--wait", "--mode=immediate")

    def _run(self, name: str, *arguments: str) -> None:
        command = [_program(name), *arguments, "-D", str(self.folder)]
        subprocess.run(command, cwd=self.folder, stdout=subprocess.DEVNULL, check=True, **self._user)


def _program(name: str) -> str:
    """Debian keeps PostgreSQL's programs off the PATH."""
    if found := shutil.which(name) or max(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"), default=None):
        return str(found)
    raise SystemExit(f"This study needs {name}. Install it, and put it on the PATH.")
