"""What the planner's server refuses. Each test asks only the server that it started."""

import json
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit

import pytest

SHAPE = {"at": [-84.90, 29.712], "area": "2 ha"}
PLANTING = {"kind": "plant", "name": "A", "shape": SHAPE, "material": "shell", "amount": "20 L/m2", "date": "2020-04-01"}


def ask(planner, route, body=None, **headers):
    connection = HTTPConnection(urlsplit(planner.url).netloc, timeout=60)
    headers = {"content-type": "application/json"} | {name.replace("_", "-"): value for name, value in headers.items()}
    connection.request("GET" if body is None else "POST", route, json.dumps(body) if isinstance(body, dict) else body, headers)
    reply = connection.getresponse()
    return reply.status, reply.read().decode()


def drawing(name="A", **changes):
    return {"plans": [{"name": name, "actions": [PLANTING | changes]}], "with_own": False}


@pytest.mark.skipif(not Path("/proc/net/tcp").exists(), reason="reads Linux's list of sockets")
def test_it_listens_on_loopback_only(planner):
    port = f":{urlsplit(planner.url).port:04X}"
    sockets = [line.split() for path in Path("/proc/net").glob("tcp*") for line in path.read_text().splitlines()]
    assert [row[1] for row in sockets if row[1].endswith(port) and row[3] == "0A"] == ["0100007F" + port]


def test_other_hosts_and_origins_are_refused(planner):
    own = planner.url.rstrip("/")
    assert ask(planner, "/api/bay", origin=own, sec_fetch_site="same-origin")[0] == 200
    strangers = [
        {"host": f"example.test:{urlsplit(own).port}"},
        {"origin": "http://example.test"},
        {"origin": own + "0"},
        {"origin": "null"},
        {"sec_fetch_site": "cross-site"},
    ]
    for headers in strangers:
        assert [ask(planner, "/api/bay", **headers)[0], ask(planner, "/api/save", drawing(), **headers)[0]] == [403, 403]
    assert list(planner.out.glob("*")) == []


def test_a_large_upload_is_refused(planner):
    status, text = ask(planner, "/api/outline/geojson", b" " * 10_000_001)
    assert status == 413 and "limit of 10 MB" in text
    assert ask(planner, "/api/status")[0] == 200


def test_no_request_names_a_file(planner):
    for route in ["/bay.toml", "/../bay.toml", "/report/../bay.toml", "/report"]:
        assert ask(planner, route) == (404, "")
    assert "Upload GeoJSON" in ask(planner, "/api/outline/..%2Fx", b"{}")[1]
    assert ask(planner, "/api/save", drawing(shape={"file": "bay.toml"}))[0] == 422
    assert "error" in json.loads(ask(planner, "/api/save", drawing(amount='1 L/m2", where = { file = "bay.toml" }'))[1])
    for name in ["plans.toml", "plans-2.toml"]:
        assert Path(json.loads(ask(planner, "/api/save", drawing("../x"))[1])["path"]) == Path("drawn", name)
    assert sorted(path.name for path in planner.home.rglob("*")) == ["bay.toml", "drawn", "plans-2.toml", "plans.toml"]
