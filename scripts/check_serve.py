"""Has the workbench of an installed command plan a load and write a workbook: check_serve.py COMMAND..."""

import http.client
import json
import subprocess
import sys
import time
from urllib.parse import urlsplit

PROBLEM = {"hold": {"size": [2, 2, 2]}, "items": [{"id": "box", "size": [1, 1, 1], "count": 3}]}


def check(address: str) -> None:
    url = urlsplit(address)

    def ask(path: str, body: object = None) -> bytes:
        connection = http.client.HTTPConnection(url.netloc, timeout=60)
        headers = {"Authorization": f"Bearer {url.query.removeprefix('token=')}"}
        connection.request("POST" if body else "GET", path, json.dumps(body) if body else None, headers)
        return connection.getresponse().read()

    assert b"class Workbench" in ask("/")
    job = json.loads(ask("/api/jobs", {"problem": PROBLEM, "options": {"starts": 2}}))["id"]
    while (state := json.loads(ask(f"/api/jobs/{job}")))["state"] == "running":
        time.sleep(0.1)
    assert ask("/api/export/xlsx", {"problem": PROBLEM, "plan": state["plan"]}).startswith(b"PK")


with subprocess.Popen([*sys.argv[1:], "serve", "--no-browser"], stdout=subprocess.PIPE, text=True) as server:
    try:
        assert server.stdout
        check(server.stdout.readline().split()[-1])
    finally:
        server.terminate()
print("The workbench works.")
