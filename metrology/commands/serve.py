"""`metrology serve`: the web server."""

import os
import socket
from argparse import Namespace

from metrology.commands.listening import listen, run
from metrology.commands.opening import open_laboratory


def serve(arguments: Namespace) -> int:
    names = [socket.gethostname()] if arguments.host in ("0.0.0.0", "::") else [arguments.host]
    os.environ["METROLOGY_HOSTS"] = ",".join([os.environ.get("METROLOGY_HOSTS", ""), *names])
    open_laboratory()
    from metrology.jobs.worker import background
    from metrology.register import folder

    folder.make_own()
    server = listen(arguments.host, arguments.port)
    with background():
        port = getattr(server, "effective_port", arguments.port)  # a name may stand for several sockets
        print(f"The laboratory is at http://{names[0]}:{port}/  (Ctrl+C stops it)")
        run(server)
    return 0
