"""The `greedyscope` command. It exits with 2, and no traceback, on input that cannot be used."""

import io
import sys

from typer import Typer

from greedyscope.cli import exports, networks, optimum, runs, serve, studies
from greedyscope.cli.options import tell
from greedyscope.errors import InputError
from greedyscope.greedy.custom import UserCodeError

app = Typer(
    help="Watch a greedy algorithm build a radial distribution network.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for _command in (serve.serve, networks.convert, runs.run, runs.audit, networks.generate):
    app.command()(_command)
for _commands in (optimum, studies, exports):
    app.add_typer(_commands.app)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        # A pipe on Windows would otherwise take a code page that has no δ.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        app(prog_name="greedyscope")
    except InputError as error:
        tell(str(error))
        sys.exit(2)
    except UserCodeError as error:
        tell(f"{error.failure.traceback}\n{error}")
        # A file that does not load is unusable input; a failure at a step is a run without result.
        sys.exit(1 if error.failure.t else 2)
