import re
import subprocess
import sys
from contextlib import contextmanager

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@contextmanager
def _serve(data, *flags):
    command = [sys.executable, "-m", "greedyscope", "serve", "--port", "0", "--data", data, *flags]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield re.search(r"http://\S+", process.stdout.readline())[0].rstrip("/")
        finally:
            process.terminate()


@pytest.fixture(scope="session")
def serve():
    """`with serve(data_folder, *flags) as url` runs a real server of the test's own."""
    return _serve


@pytest.fixture(scope="session")
def server(serve, tmp_path_factory):
    """The address of a real server that the tests share."""
    with serve(tmp_path_factory.mktemp("data")) as url:
        yield url
