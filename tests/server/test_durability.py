import sqlite3
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from itertools import count

import httpx
import psutil
import pytest

from greedyscope.server.store import Store, StoreError
from tests.server.calls import alive, chain, connect, events, eventually, upload, workers

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="it needs Linux's process controls")


@on_linux
def test_every_acknowledged_upload_outlives_a_kill(serve, tmp_path):
    acknowledged = {}

    def keep_uploading(url, who):
        with connect(url) as client, suppress(httpx.TransportError):
            for k in count():
                response = client.post("/api/networks", json=chain(5, f"{who} {k}"))
                if response.is_success:
                    acknowledged[response.json()["id"]] = f"{who} {k}"

    with serve(tmp_path) as url, connect(url) as client, ThreadPoolExecutor() as threads:
        request = {"network": upload(client, chain(2000))}
        with client.stream("POST", "/api/runs", json=request) as running:
            stream = events(running)
            next(stream)
            uploaders = [threads.submit(keep_uploading, url, who) for who in "abc"]
            eventually(lambda: len(acknowledged) > 30)
            orphans = workers(url)
            url.process.kill()
            for uploader in uploaders:
                uploader.result()
    eventually(lambda: not any(map(alive, orphans)))
    with serve(tmp_path) as url, connect(url) as client:
        for id, name in acknowledged.items():
            assert client.get(f"/api/networks/{id}").json()["network"]["name"] == name


@on_linux
def test_two_servers_share_a_folder_and_a_full_disk_loses_nothing(serve, tmp_path):
    with (
        serve(tmp_path) as first,
        serve(tmp_path) as second,
        connect(first) as one,
        connect(second) as other,
        ThreadPoolExecutor(6) as threads,
    ):
        ids = list(threads.map(lambda k: upload((one, other)[k % 2], chain(4, f"{k}")), range(20)))

        # A cap on the size of files fails a write as a full disk does, and needs no root.
        size = (tmp_path / "greedyscope.sqlite3").stat().st_size
        for process in (psutil.Process(first.process.pid), *workers(first)):
            process.rlimit(psutil.RLIMIT_FSIZE, (size, size))
        large = chain(4, "x" * 2_000_000)
        files = {"files": ("large.json", httpx.Request("POST", first, json=large).content)}
        for body in ({"json": large}, {"files": files}):
            response = one.post("/api/networks", **body)
            assert response.status_code == 507
            assert "Free some space" in response.json()["detail"]

        for k, id in enumerate(ids):
            answer = (other, one)[k % 2].get(f"/api/networks/{id}").json()
            assert answer["network"]["name"] == f"{k}"


def test_a_later_release_s_data_is_left_alone(tmp_path):
    with closing(sqlite3.connect(tmp_path / "greedyscope.sqlite3")) as database:
        database.execute("PRAGMA user_version = 999")
    before = (tmp_path / "greedyscope.sqlite3").read_bytes()
    with pytest.raises(StoreError, match="later release"):
        Store(tmp_path).prepare()
    assert (tmp_path / "greedyscope.sqlite3").read_bytes() == before
