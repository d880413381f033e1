"""Settling with the user what each table is and what each of its columns holds."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from greedyscope.errors import InputError
from greedyscope.readers import bounds
from greedyscope.readers.reading import Column, Reading, Table
from greedyscope.readers.tables import guessing
from greedyscope.readers.tables.blocks import Block, under_header
from greedyscope.readers.tables.contents import ids, is_matrix
from greedyscope.readers.tables.frames import Frame, set_aside
from greedyscope.readers.tables.headers import (
    Meaning,
    is_header,
    names_lines,
    names_states,
    roles_named,
)
from greedyscope.readers.tables.roles import KINDS, ROLES, offered, rival
from greedyscope.readers.tables.tidying import settle_decimal_mark, tidy
from greedyscope.readers.tables.units import settle_units, stated_unit
from greedyscope.words import named

_ROWS_SHOWN = 50
_MOST_TABLES = 100
_NODES = re.compile("load|bus|node|coord|gen|grid|source")


def survey(blocks: Sequence[Block], reading: Reading) -> list[Frame]:
    """The tables that are in use. All are on show in `reading` before a cell can fail."""
    if len(blocks) > _MOST_TABLES:
        raise InputError(
            f"{blocks[0].place}: the upload has more than {_MOST_TABLES} tables. "
            "Keep only those of one network."
        )
    for block in blocks:
        bounds.check_rows(block.place, len(block.rows))
    frames = [_frame(block, block.header) for block in blocks]
    for frame in frames:
        if not names_lines(frame.names) and is_matrix(frame.columns):
            raise InputError(
                f"{frame.block.place}: the table from row {frame.rows[0].number} is an adjacency "
                'matrix. Give each line a row, under the headers "from", "to" and "cost".'
            )
    # Keys come from the reading without answers, so that no answer renames a question.
    kinds, _ = _kinds(frames)
    seen: Counter[str] = Counter()
    for k, (frame, (kind, _)) in enumerate(zip(list(frames), kinds, strict=True)):
        stem = "table" if kind == "skip" else kind
        seen[stem] += 1
        frame.key = stem if seen[stem] == 1 else f"{stem}{seen[stem]}"
        frames[k] = _with_header(frame, reading)
    kinds, known = _kinds(frames)
    for frame, (kind, sure) in zip(frames, kinds, strict=True):
        _settle_kind(frame, kind, sure, reading)
    used = [frame for frame in frames if frame.kind != "skip"]
    for frame in frames:
        _settle_roles(frame, known, reading)
    settle_units(used, reading)
    for frame in used:
        settle_decimal_mark(frame, used, reading)
    asked = {question.key for question in reading.questions}
    reading.tables += [_shown(frame, asked) for frame in frames]
    for frame in used:
        tidy(frame, known, reading)
    return used


def _frame(block: Block, header: int | None) -> Frame:
    names, rows, titles = under_header(block, header)
    width = max(
        (k + 1 for row in [names, *(r.cells for r in rows)] for k, cell in enumerate(row) if cell),
        default=0,
    )
    return Frame(block, "", (names + [""] * width)[:width], rows, titles)


def _with_header(frame: Frame, reading: Reading) -> Frame:
    block = frame.block
    if block.graph_part:
        return frame
    rows = [row for k, row in enumerate(block.rows) if k < 10 or row.number == block.header]
    options = {"none": "No header"} | {str(row.number): f"Row {row.number}" for row in rows}
    key, guess = f"header.{frame.key}", str(block.header or "none")
    answer = reading.choose(key, "Header row", options, guess, guessed=False)
    if answer != guess:
        block = replace(block, header=None if answer == "none" else int(answer))
        frame = replace(_frame(block, block.header), key=frame.key)
    frame.questions.append(key)
    return frame


def _kinds(frames: list[Frame]) -> tuple[list[tuple[str, bool]], set[str]]:
    """Each table's likely kind and whether that is sure; and the nodes that the lines join."""
    kinds: dict[int, tuple[str, bool]] = {}
    pairs: set[frozenset[str]] = set()

    def rank(k: int) -> tuple[bool, bool, bool]:
        frame = frames[k]
        weighed = set(roles_named(frame.names, of_lines=True)) & {"resistance", "cost", "length"}
        return not names_lines(frame.names), not weighed, _is_called_nodes(frame)

    for k in sorted(range(len(frames)), key=rank):
        frame = frames[k]
        if frame.block.graph_part == "nodes":
            continue
        named = names_lines(frame.names)
        if not named and pairs and _is_called_nodes(frame):
            continue
        if ends := guessing.line_ends(frame.names, frame.columns):
            columns = (ids(frame.columns[end]) for end in ends)
            own = {frozenset(pair) for pair in zip(*columns, strict=True)}
            if pairs and not named and not _extends(frame, own, pairs):
                continue
            kinds[k] = _line_kind(frame, own, pairs)
            pairs |= own if kinds[k][0] != "skip" else set()
    known = {node for pair in pairs for node in pair}
    alone = len(frames) == 1
    return [kinds.get(k) or _other_kind(f, known, alone) for k, f in enumerate(frames)], known


def _is_called_nodes(frame: Frame) -> bool:
    """As "loaddata33bus" is, and "linedata33bus" is not."""
    name = frame.block.name.lower()
    return bool(_NODES.search(name)) and not re.search("line|branch|edge|tie|switch", name)


def _extends(frame: Frame, own: set[frozenset[str]], pairs: set[frozenset[str]]) -> bool:
    """Whether a table that names no ends holds more lines, and is not, say, numbered notes."""
    nodes = set().union(*own)
    known = len(nodes & set().union(*pairs))
    return 2 * known > len(nodes) or (known > 0 and not any(frame.names))


def _line_kind(
    frame: Frame, own: set[frozenset[str]], pairs: set[frozenset[str]]
) -> tuple[str, bool]:
    roles = set(roles_named(frame.names, of_lines=True))
    weighed = bool(roles & {"resistance", "cost", "length"}) or not any(frame.names)
    if pairs and not weighed and roles & {"open", "closed", "switch", "fixed"}:
        return "switches", True
    if 2 * len(own & pairs) > len(own):
        return "skip", False
    return "lines", names_lines(frame.names)


def _other_kind(frame: Frame, known: set[str], alone: bool) -> tuple[str, bool]:
    if frame.block.graph_part:
        return frame.block.graph_part, True
    if alone and not is_header(frame.names):
        return "lines", False
    if names_states(frame.names) and not _is_called_nodes(frame):
        return "switches", False
    return _node_kind(frame, known)


def _node_kind(frame: Frame, known: set[str]) -> tuple[str, bool]:
    captions = [title for title in frame.titles[-1:] if len(title) < 25]
    # A title may speak of a generator or a substation above a list of every node.
    few = 2 * len(frame.rows) <= len(known)
    kind = guessing.node_kind(" ".join([*captions, frame.block.name])) if few else "nodes"
    found = guessing.column_roles(frame.names, frame.columns, kind, known)
    roles = {meaning.role for meaning in found.values()}
    if "node" not in roles:
        by_position = "demand" in roles and len(frame.rows) == len(known)
        return ("nodes", False) if by_position else ("skip", True)
    if roles - {"node", "in-service"} or kind == "sources":
        return kind, is_header(frame.names) and (kind == "nodes" or "supply" in roles)
    results = re.search(r"volt|p\.?u|deg", " ".join(frame.names).lower())
    named = "node" in roles_named(frame.names, of_lines=False)
    return ("nodes", False) if named and not results else ("skip", True)


def _settle_kind(frame: Frame, kind: str, sure: bool, reading: Reading) -> None:
    if frame.block.graph_part:
        frame.kind = kind
        return
    key = f"table.{frame.key}"
    frame.kind = reading.choose(key, "The table holds", KINDS, kind, guessed=not sure)
    frame.questions.insert(0, key)
    if key not in reading.answers and (kind == "skip" or not sure):
        why = "shows no lines, loads or sources" if sure else "repeats lines of another table"
        verdict = f"{why}, and is left out" if kind == "skip" else f"is taken to hold {kind}"
        first = frame.block.rows[0].number
        reading.notes.append(f"{frame.block.place}: the table from row {first} {verdict}.")


def _settle_roles(frame: Frame, known: set[str], reading: Reading) -> None:
    options = offered(frame.kind)
    keys = [f"column.{frame.key}.{k + 1}" for k in range(len(frame.names))]
    if f"table.{frame.key}" in reading.answers:
        set_aside(
            reading, [key for key in keys if reading.answers.get(key) in ROLES.keys() - options]
        )
    used = frame.kind != "skip"
    guesses = guessing.column_roles(frame.names, frame.columns, frame.kind, known) if used else {}
    if frame.block.graph_part == "nodes":
        guesses = {k: m for k, m in guesses.items() if m.role != "node"} | {0: Meaning("node")}
    taken = {rival(reading.answers[key]) for key in keys if key in reading.answers}
    doubts, unused = [], []
    for k, key in enumerate(keys):
        guess = guesses.get(k, Meaning("ignore"))
        if rival(guess.role) in taken and reading.answers.get(key) != guess.role:
            guess = Meaning("ignore")
        role = reading.choose(key, f"Column {frame.label(k)}", options, guess.role, not guess.sure)
        if role != "ignore":
            frame.roles[k] = Meaning(role, stated_unit(frame.names[k], role))
        if key in reading.answers:
            continue
        if not guess.sure:
            doubts.append(f"{frame.label(k)} as “{options[role]}”")
        elif used and role == "ignore" and any(frame.columns[k]):
            unused.append(frame.label(k))
    if doubts:
        reading.notes.append(f"{frame.block.place}: guessed {named('column', doubts)}.")
    if unused:
        reading.notes.append(
            f"{frame.block.place}: nothing is read from {named('column', unused)}."
        )


def _shown(frame: Frame, asked: set[str]) -> Table:
    width = range(len(frame.names))
    columns = [
        Column(
            header=frame.names[k],
            role=f"column.{frame.key}.{k + 1}",
            unit=f"unit.{frame.key}.{k + 1}" if f"unit.{frame.key}.{k + 1}" in asked else None,
        )
        for k in width
    ]
    rows = [[row.cell(k)[:200] for k in width] for row in frame.rows[:_ROWS_SHOWN]]
    name = f"{frame.block.place} ({frame.key})"
    return Table(
        name=name, questions=frame.questions, columns=columns, rows=rows, row_count=len(frame.rows)
    )
