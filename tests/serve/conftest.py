import http.client
import json
import re
import signal
import subprocess
import time

import pytest


class Server:
    """A `trimpack serve` of the test's own, on a free port."""

    def __init__(self, command):
        self.process = command.start("serve", "--port", 0, "--no-browser", stdout=subprocess.PIPE, text=True)
        found = re.search(r"http://127\.0\.0\.1:(\d+)/\?token=(\w+)", self.process.stdout.readline())
        self.address, self.port, self.token = found[0], int(found[1]), found[2]

    def send(self, method, path, body=None, headers=None):
        """Returns the status and the bytes of the answer. A header of None is left out."""
        headers = {"Authorization": f"Bearer {self.token}"} | (headers or {})
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)
        content = json.dumps(body).encode() if isinstance(body, dict) else body
        connection.request(method, path, content, {name: value for name, value in headers.items() if value is not None})
        answer = connection.getresponse()
        return answer.status, answer.read()

    def ask(self, method, path, body=None, status=200):
        got, content = self.send(method, path, body)
        assert got == status, content
        return json.loads(content)

    def submit(self, problem, pinned=(), **options):
        return self.ask("POST", "/api/jobs", {"problem": problem, "options": options, "pinned": pinned}, 202)["id"]

    def wait(self, job, until=lambda state: state["state"] != "running"):
        for _ in range(2400):
            if until(state := self.ask("GET", f"/api/jobs/{job}")):
                return state
            time.sleep(0.05)
        pytest.fail(f"the job is stuck: {state}")


@pytest.fixture
def server(command):
    """Fails the test unless the server lives to its end, and then leaves cleanly."""
    started = Server(command)
    yield started
    was_alive = started.process.poll() is None
    started.process.send_signal(signal.SIGINT)
    assert (was_alive, started.process.wait(60)) == (True, 0)
