"""Public network files. They are other people's, so they are kept outside the project."""

import json
import os
from pathlib import Path

import pytest

FOLDER = Path(
    os.environ.get("GREEDYSCOPE_PUBLIC_FILES", Path(__file__).parents[2] / "shared" / "files")
)
_INDEX = FOLDER / "expected.json"
EXPECTED = json.loads(_INDEX.read_text(encoding="utf-8")) if _INDEX.exists() else {}

needs_public_files = pytest.mark.skipif(
    not EXPECTED, reason="the public network files are absent; set GREEDYSCOPE_PUBLIC_FILES"
)


def entries(prefix=""):
    """The names in the index under a folder, as parameters; one skip where there is no index."""
    if not EXPECTED:
        return [pytest.param(prefix, marks=needs_public_files)]
    return [name for name in EXPECTED if name.startswith(prefix)]
