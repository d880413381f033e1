"""Settling with the user what each table is and what each of its columns holds."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from greedyscope.errors import InputError
from greedyscope.readers.reading import Column, Reading, Table
from greedyscope.readers.tables import cells, guessing
from greedyscope.readers.tables.blocks import Block, under_header
from greedyscope.readers.tables.frames import Frame, choose
from greedyscope.readers.tables.headers import Meaning, is_header, names_lines, roles_named
from greedyscope.readers.tables.roles import KINDS, ROLES, offered, rival
from greedyscope.readers.tables.tidying import settle_decimal_mark, tidy
from greedyscope.words import listing

_ROWS_SHOWN = 50
_MOST_TABLES = 100


def survey(blocks: Sequence[Block], reading: Reading) -> list[Frame]:
    """The tables that are in use. All are on show in `reading` before a cell can fail."""
    if len(blocks) > _MOST_TABLES:
        raise InputError(
            f"{blocks[0].place}: the upload has more than {_MOST_TABLES} tables. "
            "Keep only those of one network."
        )
    frames = [_frame(block, block.header) for block in blocks]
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
    for frame in used:
        _settle_roles(frame, known, reading)
    _settle_units(used, reading)
    reading.tables += [_shown(frame) for frame in frames]
    for table, frame in zip(reading.tables[-len(frames) :], frames, strict=True):
        if frame.kind != "skip":
            settle_decimal_mark(frame, used, reading)
        table.questions = frame.questions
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
    answer = choose(reading, key, "Header row", options, guess, guessed=False)
    if answer != guess:
        block = replace(block, header=None if answer == "none" else int(answer))
        frame = replace(_frame(block, block.header), key=frame.key)
    frame.questions.append(key)
    return frame


def _kinds(frames: list[Frame]) -> tuple[list[tuple[str, bool]], set[str]]:
    """Each table's likely kind and whether that is sure; and the nodes that the lines join."""
    kinds: dict[int, tuple[str, bool]] = {}
    pairs: set[frozenset[str]] = set()

    def rank(k: int) -> tuple[bool, bool]:
        roles = set(roles_named(frames[k].names, of_lines=True))
        return not names_lines(frames[k].names), not roles & {"resistance", "cost", "length"}

    for k in sorted(range(len(frames)), key=rank):
        frame = frames[k]
        if frame.block.graph_part == "nodes":
            continue
        named = names_lines(frame.names)
        if not named and pairs and re.search("load|bus|node|coord", frame.block.name.lower()):
            continue
        if ends := guessing.line_ends(frame.names, frame.columns):
            columns = (guessing.ids(frame.columns[end]) for end in ends)
            own = {frozenset(pair) for pair in zip(*columns, strict=True)}
            kinds[k] = _line_kind(frame, own, pairs)
            pairs |= own if kinds[k][0] != "skip" else set()
    known = {node for pair in pairs for node in pair}
    alone = len(frames) == 1
    return [kinds.get(k) or _other_kind(f, known, alone) for k, f in enumerate(frames)], known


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
    as_lines = set(roles_named(frame.names, of_lines=True))
    if "node" not in as_lines and {"line"} < as_lines & {"line", "open", "closed"}:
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
    frame.kind = choose(reading, key, "The table holds", KINDS, kind, guessed=not sure)
    frame.questions.insert(0, key)
    if key not in reading.answers and (kind == "skip" or not sure):
        why = "shows no lines, loads or sources" if sure else "repeats lines of another table"
        verdict = f"{why}, and is left out" if kind == "skip" else f"is taken to hold {kind}"
        first = frame.block.rows[0].number
        reading.notes.append(f"{frame.block.place}: the table from row {first} {verdict}.")


def _settle_roles(frame: Frame, known: set[str], reading: Reading) -> None:
    guesses = guessing.column_roles(frame.names, frame.columns, frame.kind, known)
    options = offered(frame.kind)
    keys = [f"column.{frame.key}.{k + 1}" for k in range(len(frame.names))]
    taken = {rival(reading.answers[key]) for key in keys if key in reading.answers}
    doubts, unused = [], []
    for k, key in enumerate(keys):
        guess = guesses.get(k, Meaning("ignore"))
        if rival(guess.role) in taken and reading.answers.get(key) != guess.role:
            guess = Meaning("ignore")
        role = choose(reading, key, f"Column {frame.label(k)}", options, guess.role, not guess.sure)
        if role != "ignore":
            frame.roles[k] = Meaning(role, guessing.stated_unit(frame.names[k], role))
        if key in reading.answers:
            continue
        if not guess.sure:
            doubts.append(f"{frame.label(k)} as “{options[role]}”")
        elif role == "ignore" and any(frame.columns[k]):
            unused.append(frame.label(k))
    if doubts:
        reading.notes.append(f"{frame.block.place}: guessed column {listing(doubts, most=12)}.")
    if unused:
        reading.notes.append(f"{frame.block.place}: not used: column {listing(unused, most=12)}.")


def _settle_units(frames: list[Frame], reading: Reading) -> None:
    measured = [
        (frame, k, found)
        for frame in frames
        for k, found in frame.roles.items()
        if ROLES[found.role].units and not (found.role == "length" and frame.having("length-unit"))
    ]
    units = {found.role: found.unit for _, _, found in reversed(measured)}
    doubts = []
    # The units of resistance and load come first, since the others follow them.
    for frame, k, found in sorted(
        measured, key=lambda m: m[2].role not in ("resistance", "demand")
    ):
        options = {name: unit.label for name, unit in ROLES[found.role].units.items()}
        guess = found.unit or guessing.unit(found.role, frame.names[k], frame.columns[k], units)
        matters = any(map(cells.rough, frame.columns[k])) and (
            found.role != "length" or "/" in (units.get("resistance") or "")
        )
        doubtful = not found.unit and guess != "none" and matters
        key = f"unit.{frame.key}.{k + 1}"
        _forget_other_roles_unit(key, options, reading)
        unit = choose(reading, key, f"Unit of column {frame.label(k)}", options, guess, doubtful)
        frame.roles[k] = replace(found, unit=unit)
        units[found.role] = unit
        if doubtful and key not in reading.answers:
            doubts.append(f"{options[unit]} for column {frame.label(k)}")
    if doubts:
        reading.notes.append(f"No unit is stated, so it is guessed: {listing(doubts, most=12)}.")


def _forget_other_roles_unit(key: str, options: dict[str, str], reading: Reading) -> None:
    """A column that is given another role may still have the answer about its old unit."""
    answer = reading.answers.get(key, "")
    recast = key.replace("unit", "column", 1) in reading.answers
    if recast and answer not in options and any(answer in role.units for role in ROLES.values()):
        reading.answers = {k: value for k, value in reading.answers.items() if k != key}
        reading.notes.append(f'"{key}" is set aside, since {answer} does not suit the column.')


def _shown(frame: Frame) -> Table:
    width = range(len(frame.names) if frame.kind != "skip" else 0)
    columns = [
        Column(
            header=frame.names[k],
            role=f"column.{frame.key}.{k + 1}",
            unit=f"unit.{frame.key}.{k + 1}" if k in frame.roles and frame.roles[k].unit else None,
        )
        for k in width
    ]
    rows = [[row.cell(k)[:200] for k in width] for row in frame.rows[:_ROWS_SHOWN] if width]
    name = f"{frame.block.place} ({frame.key})"
    return Table(name=name, columns=columns, rows=rows, row_count=len(frame.rows))
