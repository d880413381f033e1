import os
import re
import subprocess
import sys
from contextlib import contextmanager

import httpx
import pytest
from hypothesis import settings

from greedyscope.limits import variable

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


class Address(str):
    """A server's URL, with the server's `process`."""


@contextmanager
def _serve(data, *flags, **limits):
    command = [sys.executable, "-m", "greedyscope", "serve", "--port", "0", "--data", data, *flags]
    env = os.environ | {variable(name): str(value) for name, value in limits.items()}
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=env) as process:
        try:
            url = Address(re.search(r"http://\S+", process.stdout.readline())[0].rstrip("/"))
            url.process = process
            yield url
        finally:
            process.terminate()


@pytest.fixture(scope="session")
def serve():
    """`with serve(data_folder, *flags, **limits) as url` runs a real server of the test's own."""
    return _serve


@pytest.fixture(scope="session")
def server(serve, tmp_path_factory):
    """The address of a real server that the tests share."""
    with serve(tmp_path_factory.mktemp("data")) as url:
        yield url


@pytest.fixture(scope="session")
def client(server):
    with httpx.Client(base_url=server, timeout=120) as client:
        yield client
