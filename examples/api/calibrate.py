"""Takes a hot ball's calibration from its uploads to its certificate. The readings are simulated.

    python calibrate.py http://127.0.0.1:8000 technician quality-manager

It asks for both passwords, or reads them from a pipe, and needs only the standard library.
"""

import getpass
import json
import sys
import time
import urllib.error
import urllib.request
import uuid
from datetime import date, timedelta
from pathlib import Path

CYCLES = Path(__file__).parent.parent / "chain" / "cycles"


class Client:
    def __init__(self, server, username):
        self.root, self.headers = f"{server.rstrip('/')}/api/v1/", {}
        self.password = getpass.getpass(f"Password of {username}: ") if sys.stdin.isatty() else input()
        token = self.post("tokens/", username=username, password=self.password, name="Example", days=1)
        self.token, self.headers = token["id"], {"Authorization": f"Bearer {token['token']}"}

    def send(self, route, body=None, **headers):
        try:
            return urllib.request.urlopen(
                urllib.request.Request(self.root + route, body, self.headers | headers)
            ).read()
        except urllib.error.HTTPError as error:
            sys.exit(f"{route}: {json.load(error)['detail']}")

    def get(self, route):
        return json.loads(self.send(route))

    def post(self, route, **stated):
        """To retry safely after a lost answer, a program sends the same key again."""
        headers = {"Content-Type": "application/json", "Idempotency-Key": str(uuid.uuid4())}
        return json.loads(self.send(route, json.dumps(stated).encode(), **headers))

    def upload(self, path):
        mark = uuid.uuid4().hex
        head = f'--{mark}\r\nContent-Disposition: form-data; name="file"; filename="{path.name}"\r\n\r\n'
        body = head.encode() + path.read_bytes() + f"\r\n--{mark}--\r\n".encode()
        return json.loads(
            self.send("files/", body, **{"Content-Type": f"multipart/form-data; boundary={mark}"})
        )["id"]


server, technician, manager = sys.argv[1], Client(*sys.argv[1:3]), Client(sys.argv[1], sys.argv[3])
batch = uuid.uuid4().hex[:6]

sensor = technician.post("assets/", name=f"Simulated ball {batch}", kind="sensor", simulated=True)
references = []
for water in (0, 25, 50, 75, 100):
    lot = technician.post(
        "lots/",
        code=f"SIM-{batch}-{water}",
        liquid="ethanol-water",
        water_content=water,
        basis="published",
        simulated=True,
    )
    references.append(
        {"lot": lot["id"], "files": {"ids": [technician.upload(CYCLES / f"water-{water:03}.csv")]}}
    )

run = technician.post(
    "runs/",
    method="hot-ball",
    purpose="calibration",
    item=sensor["id"],
    work_date=str(date.today() - timedelta(1)),
    ambient_temperature=22,
    entries={"temperature": {"value": 20, "u": 0.02}, "references": references},
)
while run["state"] == "evaluating":
    time.sleep(0.2)
    run = technician.get(f"runs/{run['id']}/")
if run["state"] == "failed":
    sys.exit(run["failure"])
for value in technician.get(f"results/{run['result']}/")["values"]:
    print("{sample}: {quantity} ({reported[value]} ± {reported[U]}) {unit}".format(**value))
technician.post(f"runs/{run['id']}/submit/")

review = manager.get(f"runs/{run['id']}/review/")
if faults := [fault for check in review["checks"] for fault in check["faults"]]:
    sys.exit(f"A quality manager must look at run {run['id']}: {' '.join(faults)}")
number = manager.post(f"runs/{run['id']}/approve/", seen=review["seen"], password=manager.password)["number"]
Path(f"{number}.pdf").write_bytes(manager.send(f"certificates/{number}/pdf/"))
print(f"Saved {number}.pdf")

for client in (technician, manager):
    client.post(f"tokens/{client.token}/revoke/")
