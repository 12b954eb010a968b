"""The server on its socket, and how a process ends."""

import gc
import os
import signal
import sys
from ipaddress import ip_address
from typing import Any

from django.urls import get_resolver

from methods.refusal import Refusal

MAX_REQUEST_BYTES = 250_000_000


def listen(host: str, port: int) -> Any:
    from waitress.server import create_server

    from metrology.wsgi import application

    # Every page's code is loaded now, and not at the first request. The collector need never visit it.
    get_resolver().check()
    gc.freeze()

    proxy = _proxy()
    try:
        return create_server(
            application, host=host, port=port, threads=8, max_request_body_size=MAX_REQUEST_BYTES, **proxy
        )
    except (OSError, ValueError, OverflowError) as error:
        raise Refusal(
            f"cannot listen on {host}, port {port} ({error}). Choose another with --port."
        ) from None


def _proxy() -> dict[str, Any]:
    """Only this peer is believed about the client's address and scheme. Other peers' headers are dropped."""
    if not (stated := os.environ.get("METROLOGY_PROXY", "").strip()):
        return {}
    try:
        address = ip_address(stated)
    except ValueError:
        raise Refusal(
            f"METROLOGY_PROXY is {stated!r}. Give the proxy's one IP address, such as 127.0.0.1."
        ) from None
    return {"trusted_proxy": str(address), "trusted_proxy_headers": "x-forwarded-for x-forwarded-proto"}


def run(server: Any) -> None:
    end_gently()
    server.run()


def end_gently() -> None:
    """As Ctrl+C does, so that outputs are switched off. SIGHUP is a closed terminal."""
    for name in {"SIGTERM", "SIGHUP", "SIGBREAK"} & set(signal.Signals.__members__):
        if signal.getsignal(signal.Signals[name]) != signal.SIG_IGN:
            signal.signal(signal.Signals[name], lambda *_: sys.exit())
