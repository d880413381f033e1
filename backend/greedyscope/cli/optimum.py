"""Commands that say how good a configuration is."""

import sys
from typing import Annotated

from typer import Exit, Option, Typer

from greedyscope.analysis.optimum import TIME_LIMIT, SearchProgress, find_optimum
from greedyscope.cli.options import Answers, AsJson, Files, load, tell
from greedyscope.words import listing, number

app = Typer()

SearchLimit = Annotated[
    float, Option(min=0.001, max=86400, metavar="SECONDS", help="When to stop the search.")
]


@app.command()
def optimum(
    files: Files,
    time_limit: SearchLimit = TIME_LIMIT,
    ignore_capacities: Annotated[
        bool, Option("--ignore-capacities", help="Let every line carry any flow.")
    ] = False,
    as_json: AsJson = False,
    answers: Answers = None,
) -> None:
    """Find the configuration of least cost. Exits with 1 without a feasible one."""
    network = load(files, answers)
    best = find_optimum(network, time_limit, ignore_capacities, _Ticker())
    if as_json:
        print(best.model_dump_json())
    else:
        print(best.sentence)
        if best.cost is not None:
            unit = f" {network.unit}" if network.unit else ""
            print(f"Open lines:   {listing(best.open, most=40) or 'none'}")
            print(f"Meshed bound: {number(best.meshed_bound)}{unit}, with every line closed")
    raise Exit(best.cost is None)


class _Ticker:
    """Every two seconds, a line for whoever waits at a terminal."""

    _last = 0.0

    def __call__(self, now: SearchProgress) -> None:
        if sys.stderr.isatty() and now.seconds >= self._last + 2:
            self._last = now.seconds
            cost = "none yet" if now.cost is None else number(now.cost)
            tell(f"{now.seconds:4.0f} s  best {cost}, bound {number(now.lower_bound)}  {now.stage}")
