"""The command that writes a run as a page."""

from pathlib import Path
from typing import Annotated

from typer import Exit, Option, Typer

from greedyscope import oracle_file as user_code
from greedyscope.cli.options import (
    Answers,
    Files,
    Oracle,
    OracleFile,
    Picks,
    Selector,
    TimeLimit,
    arcs,
    load,
    tell,
)
from greedyscope.errors import InputError
from greedyscope.greedy.events import End, Failure
from greedyscope.greedy.settings import Settings

app = Typer()
_DEFAULT = Settings()


@app.command()
def export(
    files: Files,
    output: Annotated[
        Path, Option("--output", "-o", metavar="PAGE.html", help="The file to write.")
    ],
    oracle: Oracle = _DEFAULT.oracle,
    selector: Selector = _DEFAULT.selector,
    oracle_file: OracleFile = None,
    improve: Annotated[bool, Option("--improve", help="Exchange lines while f falls.")] = False,
    rewire: Annotated[bool, Option(help="Exchange lines until none is overloaded.")] = True,
    picks: Picks = None,
    time_limit: TimeLimit = _DEFAULT.time_limit,
    answers: Answers = None,
) -> None:
    """Write a page that plays the run with no server. Exits with 1 if it is not feasible."""
    from greedyscope.network.layout import layout
    from greedyscope.network.summary import summarize
    from greedyscope.server.jobs.exports import offline_page
    from greedyscope.server.messages import NetworkAnswer
    from greedyscope.server.store import network_id

    network = load(files, answers)
    _check(output, [*files, *filter(None, [oracle_file])])
    settings = Settings(
        oracle=oracle,
        selector=selector,
        rewire=rewire,
        improve=improve,
        picks=arcs(network, picks),
        time_limit=time_limit,
    )
    answer = NetworkAnswer(
        id=network_id(network), network=network, layout=layout(network), summary=summarize(network)
    )
    html, recording = offline_page(answer, settings, user_code.load(oracle_file))
    try:
        size = output.write_bytes(html.encode())
    except OSError as error:
        raise InputError(f"{output} cannot be written: {error.strerror}. Name another.") from error
    for note in recording.omissions():
        tell(f"Note: {note}")
    match recording.events[-1]:
        case End(sentence=sentence):
            print(sentence)
        case Failure(detail=detail, traceback=traceback):
            tell(f"{traceback}\n{detail}")
    print(f"Wrote {output}, {size / 1e6:.1f} MB. Open it in a browser.")
    raise Exit(not recording.feasible)


def _check(output: Path, inputs: list[Path]) -> None:
    """Before the run, which can be long."""
    if not output.parent.is_dir():
        raise InputError(f"{output} cannot be written: its folder does not exist. Name another.")
    if output.exists() and any(path.exists() and path.samefile(output) for path in inputs):
        raise InputError(f"{output} is an input, and would be lost. Name another file after -o.")
