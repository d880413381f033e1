"""Networks and results as files to download."""

from collections.abc import Callable
from typing import Literal

from greedyscope.errors import InputError
from greedyscope.network.document import Network
from greedyscope.words import listing
from greedyscope.writers.document import write_json
from greedyscope.writers.graphml import write_graphml
from greedyscope.writers.tables import csv_template, switching_table, write_csv

__all__ = ["Format", "csv_template", "switching_table", "write_network"]

Format = Literal["json", "csv", "graphml"]

_WRITERS: dict[Format, Callable[[Network], str]] = {
    "json": write_json,
    "csv": write_csv,
    "graphml": write_graphml,
}


def write_network(network: Network, format: Format) -> str:
    """The text of a file, to be saved as UTF-8 with its line ends unchanged."""
    if format not in _WRITERS:
        raise InputError(f'"{format}" is not a format. There are {listing(list(_WRITERS))}.')
    return _WRITERS[format](network)
