"""The small language of column arithmetic, evaluated as it is parsed."""

import re
from collections import Counter
from collections.abc import Callable

import numpy as np

from greedyscope.readers.matpower import matrices
from greedyscope.readers.matpower.matrices import EvaluationError, Matrix, scalar

NAME = r"[A-Za-z]\w*+(?:\.[A-Za-z]\w*+)*+"
# In 1./x the dot belongs to the operator.
_NUMBER = r"(?:\d++(?:\.(?![*/^])\d*+)?+|\.\d++)(?:[eEdD][-+]?\d++)?+"
_TOKEN = re.compile(
    rf"([^\S\n]*+)({_NUMBER}(?![\w.])|{_NUMBER}(?=\.[*/^])|{NAME}|\.[*/^']|[=~<>]=|[\w.]+|.|\Z)",
    re.S,
)
_IS_NUMBER = re.compile(_NUMBER, re.ASCII).fullmatch
# Nearly every row is plain numbers, which need no parser.
_PLAIN_ROW = re.compile(
    r"[ \t]*+((?:[-+]?+(?:\d++\.?+\d*+|\.\d++)(?:[eE][-+]?\d++)?+"
    r"(?:[ \t]*+,[ \t]*+|[ \t]++|(?=[;\n\]])))++)(?=[;\n\]])",
    re.ASCII,
)
# From the loosest to the tightest.
_LEVELS = [
    ("|",),
    ("&",),
    ("==", "~=", "<", "<=", ">", ">="),
    (":",),
    ("+", "-"),
    ("*", "/", ".*", "./"),
]


class Expression:
    """A cursor on one statement. After an error, `position` is where the trouble lies."""

    def __init__(
        self, text: str, lookup: Callable[[str], Matrix | None], charge: Callable[[int], None]
    ) -> None:
        self.text = text
        self.position = 0
        self._lookup = lookup
        self._charge = charge
        self._ends: list[int] = []
        self._in_brackets = [False]
        self._peeked_at, self._next = -1, (False, "", 0)

    def value(self) -> Matrix:
        """Of everything from the cursor to the end of the statement."""
        result = self._binary(0)
        self.expect("")
        return result

    def indices(self, matrix: Matrix | None) -> list[Matrix | None]:
        """What stands between the parentheses at the cursor. None is a lone colon."""
        self.expect("(")
        self._in_brackets.append(False)
        found: list[Matrix | None] = []
        while not self._take(")"):
            if found:
                self.expect(",")
            if matrix is not None:
                is_vector = 1 in matrix.shape and not self._has_second_index(found)
                self._ends.append(matrix.size if is_vector else matrix.shape[bool(found)])
            found.append(None if self._take(":") else self._binary(0))
            if matrix is not None:
                self._ends.pop()
        self._in_brackets.pop()
        return found

    def expect(self, token: str) -> None:
        if self._peek()[1] != token:
            raise self._unexpected()
        self._take(token)

    def _has_second_index(self, found: list[Matrix | None]) -> bool:
        depth = 0
        for mark in re.compile(r"[,()\[\]]").finditer(self.text, self.position):
            self._charge(10)
            depth += (mark[0] in "([") - (mark[0] in ")]")
            if depth < 0 or (not depth and mark[0] == ","):
                return bool(found) or not depth
        return False

    def _peek(self) -> tuple[bool, str, int]:
        """Whether space comes first, the next token, and where it ends."""
        if self._peeked_at != self.position:
            match = _TOKEN.match(self.text, self.position)
            assert match  # the pattern takes any character, and the end
            self._peeked_at, self._next = self.position, (bool(match[1]), match[2], match.end())
        return self._next

    def _take(self, *tokens: str) -> str:
        _, token, end = self._peek()
        if token not in tokens:
            return ""
        self._charge(50)
        self.position = end
        return token

    def _operator(self, *tokens: str) -> str:
        return self._take(*tokens) if self._peek()[1] in tokens and not self._starts_cell() else ""

    def _starts_cell(self) -> bool:
        """In brackets, [1 -2] and [a (2)] have two cells, while [1 - 2] and [1-2] have one."""
        spaced, token, end = self._peek()
        is_sign = token in ("+", "-") and not self.text[end : end + 1].isspace()
        return self._in_brackets[-1] and spaced and (is_sign or token in ("(", "'"))

    def _unexpected(self) -> EvaluationError:
        token = self._peek()[1].strip()
        return EvaluationError(f'"{token[:30]}" is not understood' if token else "it is incomplete")

    def _paid(self, matrix: Matrix) -> Matrix:
        self._charge(matrix.size + 500)
        return matrix

    def _binary(self, level: int) -> Matrix:
        if level == len(_LEVELS):
            return self._signed(self._power)
        left = self._binary(level + 1)
        while operator := self._operator(*_LEVELS[level]):
            right = self._binary(level + 1)
            if operator == ":":
                last = [self._binary(level + 1)] if self._take(":") else []
                left = self._paid(matrices.span(left, right, *last))
            else:
                left = self._paid(matrices.combine(operator, left, right))
        return left

    def _signed(self, operand: Callable[[], Matrix]) -> Matrix:
        signs = list(iter(lambda: self._take("+", "-", "~"), ""))
        result = operand()
        for sign in reversed(signs):
            result = self._paid(matrices.combine("==" if sign == "~" else sign, scalar(0), result))
        return result

    def _power(self) -> Matrix:
        result = self._primary()
        while operator := self._operator("^", ".^", "'", ".'"):
            if operator.endswith("'"):
                result = result.T
            else:
                result = self._paid(matrices.combine(operator, result, self._signed(self._primary)))
        return result

    def _primary(self) -> Matrix:
        _, token, end = self._peek()
        if self._take("["):
            return self._paid(self._matrix())
        if self._take("("):
            self._in_brackets.append(False)
            result = self._binary(0)
            self.expect(")")
            self._in_brackets.pop()
            return result
        if _IS_NUMBER(token):
            self.position = end
            return self._paid(scalar(float(token.lower().replace("d", "e"))))
        if self._ends and self._take("end"):
            return scalar(float(self._ends[-1]))
        if not re.fullmatch(NAME, token):
            raise self._unexpected()
        self.position = end
        return self._paid(self._named(token))

    def _named(self, name: str) -> Matrix:
        matrix = self._lookup(name)
        is_applied = self._peek()[1] == "(" and not self._starts_cell()
        if matrix is not None:
            return matrices.pick(matrix, self.indices(matrix)) if is_applied else matrix
        matrices.check_known(name)
        arguments = self.indices(None) if is_applied else []
        if any(argument is None for argument in arguments):
            raise EvaluationError(f'"{name}" takes no lone colon')
        return matrices.call(name, [argument for argument in arguments if argument is not None])

    def _matrix(self) -> Matrix:
        self._in_brackets.append(True)
        rows: list[tuple[int, Matrix]] = []
        while not self._take("]"):
            start = self.position
            if not self._take(";", "\n") and (row := self._row()).size:
                rows.append((start, row))
        self._in_brackets.pop()
        usual = Counter(row.shape[1] for _, row in rows).most_common(1)
        for start, row in rows:
            if row.shape[1] != usual[0][0]:
                self.position = start
                raise EvaluationError(
                    f"this row has {row.shape[1]} cells where others have {usual[0][0]}"
                )
        return matrices.joined([row for _, row in rows], axis=0)

    def _row(self) -> Matrix:
        if plain := _PLAIN_ROW.match(self.text, self.position):
            matrices.check_fits(1, (plain.end() - self.position) / 2)
            self._charge(plain.end() - self.position)
            self.position = plain.end()
            return np.array([[float(cell) for cell in plain[1].replace(",", " ").split()]])
        cells = []
        while self._peek()[1] not in (";", "\n", "]"):
            cells.append(self._binary(0))
            self._take(",")
        return matrices.joined(cells, axis=1)
