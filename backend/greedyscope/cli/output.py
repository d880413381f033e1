"""What the commands say and write."""

import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

from greedyscope.errors import InputError
from greedyscope.words import listing


def tell(text: str) -> None:
    print(text, file=sys.stderr)


def open_lines(ids: Sequence[str]) -> str:
    return f"Open lines:   {listing(ids, most=40) or 'none'}"


def check_target(path: Path, flag: str, inputs: Iterable[Path | None]) -> None:
    """Before the run, which can be long."""
    if not path.parent.is_dir():
        raise InputError(f"{path} cannot be written: its folder does not exist. Name another.")
    if path.exists() and any(given and given.exists() and given.samefile(path) for given in inputs):
        raise InputError(f"{path} is an input, and would be lost. Name another file after {flag}.")


def save(path: Path, data: bytes) -> int:
    try:
        return path.write_bytes(data)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}. Name another.") from error
