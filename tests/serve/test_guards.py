import json
import socket
from pathlib import Path

import pytest

CARGO = {"items": [{"id": "a", "size": [1, 1, 1]}]}
PROBLEM = CARGO | {"hold": {"size": [2, 2, 2]}}
ROUTES = [("GET", "/"), ("GET", "/api/jobs"), ("POST", "/api/jobs"), ("DELETE", "/api/jobs/1"), ("GET", "/nothing")]


def test_it_listens_on_the_loopback_address_alone(server):
    rows = [line.split() for name in Path("/proc/net").glob("tcp*") for line in name.read_text().splitlines()[1:]]
    listening = [row[1] for row in rows if row[3] == "0A" and row[1].endswith(f":{server.port:04X}")]
    assert listening == [f"0100007F:{server.port:04X}"]


def test_a_second_server_cannot_share_the_port(server, command):
    assert "cannot listen" in command("serve", "--port", server.port, "--no-browser", status=1).stderr


def test_every_route_needs_the_token(server):
    for method, path in ROUTES:
        for wrong in (None, "Bearer ", f"Bearer {server.token[:-1]}", f"Bearer {server.token[::-1]}", server.token):
            assert server.send(method, path, headers={"Authorization": wrong})[0] == 401
    without = {"Authorization": None}
    assert server.send("GET", f"/?token={server.token}", headers=without)[0] == 200
    assert server.send("GET", f"/api/jobs?token={server.token}", headers=without)[0] == 401


def test_only_its_own_host_and_origin_get_in(server):
    own = f"127.0.0.1:{server.port}"
    strangers = [{"Host": host} for host in (f"example.test:{server.port}", f"{own}.example.test", "127.0.0.1:1")]
    strangers += [{"Origin": origin} for origin in ("null", "http://example.test", f"https://{own}", f"http://{own}0")]
    for method, path in ROUTES:
        for headers in strangers:
            assert server.send(method, path, headers=headers)[0] == 403
    assert server.send("GET", "/", headers={"Host": f"localhost:{server.port}", "Origin": f"http://{own}"})[0] == 200


def test_a_request_names_no_file_on_the_disk(server, command):
    hold = json.dumps({"hold": {"size": [7, 7, 7]}})
    path = str(command.folder / command.write("hold.json", hold))
    for flag in ("hold", "holds", "aircraft"):
        for name in (path, "hold.json"):
            error = server.ask("POST", "/api/problem", {"cargo": CARGO, "flags": [[flag, name]]}, 400)["error"]
            assert "is not" in error
    uploaded = {"cargo": CARGO, "flags": [["hold", "mine.json"]], "files": [["mine.json", hold]]}
    assert server.ask("POST", "/api/problem", uploaded)["problem"]["hold"]["size"] == [7, 7, 7]
    server.ask("POST", "/api/jobs", {"problem": path}, 400)
    assert "store" in server.ask("POST", "/api/jobs", {"problem": PROBLEM, "options": {"store": "x.db"}}, 400)["error"]
    assert server.send("GET", "/hold.json")[0] == 404


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Content-Length": str(65 << 20)}, 413),
        ({"Content-Length": "9" * 30}, 413),
        ({"Transfer-Encoding": "chunked"}, 411),
        ({"Content-Encoding": "gzip", "Content-Length": "10"}, 415),
    ],
)
def test_an_upload_beyond_the_limit_is_refused_before_it_is_sent(server, headers, status):
    assert server.send("POST", "/api/read", headers=headers)[0] == status


def test_a_fifth_job_is_refused_until_one_has_stopped(server, examples):
    problem = json.loads((examples / "crates30.json").read_text())
    jobs = [server.submit(problem, time=200, threads=1) for _ in range(4)]
    assert "at most 4" in server.ask("POST", "/api/jobs", {"problem": PROBLEM}, 429)["error"]
    server.ask("DELETE", f"/api/jobs/{jobs[0]}")
    server.wait(jobs[0])
    server.submit(PROBLEM, starts=1)


def test_only_the_latest_jobs_are_kept(server):
    for _ in range(51):
        server.wait(server.submit(PROBLEM, starts=1, threads=1))
    assert len(server.ask("GET", "/api/jobs")) == 50
    server.ask("GET", "/api/jobs/1", status=404)


def test_bad_and_broken_requests_end_neither_the_server_nor_a_job(server, examples):
    job = server.submit(json.loads((examples / "crates30.json").read_text()), time=200, threads=1)
    bodies = [b"", b"[", b"[]", b"\xff\x00", b"[" * 100_000, {"problem": {}}, {"problem": PROBLEM, "plan": {"a": 1}}]
    for path in ("jobs", "check", "problem", "export/xlsx", "command", f"jobs/{job}/resume"):
        for body in bodies:
            server.ask("POST", f"/api/{path}", body, 400)
    head = f"HTTP/1.1\r\nHost: 127.0.0.1:{server.port}\r\nAuthorization: Bearer {server.token}\r\n"
    for text in ("nonsense\r\n\r\n", f"POST /api/jobs {head}Content-Length: 99\r\n\r\n{{", f"GET / {head}\r\n"):
        with socket.create_connection(("127.0.0.1", server.port)) as connection:
            connection.sendall(text.encode())
    assert server.ask("GET", f"/api/jobs/{job}")["state"] == "running"
