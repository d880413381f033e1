"""A case file's statements, followed as far as they are arithmetic.

A statement outside that language spoils only what it assigns. The file is refused when, and only
when, the network needs a spoilt value.
"""

import re

import numpy as np

from greedyscope.errors import InputError
from greedyscope.readers.matpower import matrices
from greedyscope.readers.matpower.columns import INDEX_FUNCTIONS
from greedyscope.readers.matpower.expressions import NAME, Expression
from greedyscope.readers.matpower.matrices import EvaluationError, Matrix, scalar
from greedyscope.readers.matpower.statements import STRING, Statement, statements

_MOST_WORK = 100_000_000
"""In numbers computed: a few seconds."""

_REMEDY = "Correct it, or write the case as plain numbers with MATPOWER's savecase."

_OPENS = {"if", "for", "parfor", "while", "switch", "try"}
_CLOSES = {"end", "endif", "endfor", "endwhile", "endswitch", "end_try_catch", "endfunction"}
_KEYWORDS = _OPENS | {"else", "elseif", "case", "otherwise", "catch", "break", "continue"}
_CHANGE_ANY_VARIABLE = {"eval", "evalc", "evalin", "assignin", "feval", "load", "run", "source"}
# Any other lone word is a script, which shares the file's variables.
_COMMANDS = {"define_constants", "clear", "clearvars", "clc", "close", "figure", "tic", "toc"}

_FIRST_WORD = re.compile(NAME)
_STRING_OR_BRACKET = re.compile(rf"{STRING}|(?P<open>[(\[{{])|(?P<close>[)\]}}])")
_EQUALS = re.compile(r"(?<![=~<>!])=(?!=)")
_TARGET = re.compile(rf"({NAME})\s*+(=(?!=))?")
_OUTPUT = re.compile(rf"function\s+\[?\s*({NAME})\s*\]?\s*=")
_EMPTY_STRUCT = re.compile(r"struct(\s*\(\s*\))?|\[\s*\]")


class Script:
    """The variables that a file leaves, under their dotted names such as "mpc.bus"."""

    def __init__(self, text: str, path: str) -> None:
        self.path = path
        self.function = ""
        self.output = ""
        self.variables: dict[str, Matrix | InputError] = {
            name: scalar(float(number))
            for columns in INDEX_FUNCTIONS.values()
            for name, number in columns.items()
        }
        self._blocks: list[Statement] = []
        self._early_return: Statement | None = None
        self._untaken = 0
        """The depth of blocks inside an "if" that is known to be false."""
        self._work = 0
        with np.errstate(all="ignore"):
            for position, statement in enumerate(statements(text, path)):
                if not self._follow(statement, is_first=not position):
                    break

    def get(self, name: str) -> Matrix | None:
        value = self.variables.get(name)
        # A struct that was spoilt as a whole spoils every field that is not set afresh.
        parent = self.variables.get(name.partition(".")[0])
        if value is None and isinstance(parent, InputError):
            value = parent
        if isinstance(value, InputError):
            raise InputError(value.faults)
        return value

    def _follow(self, statement: Statement, is_first: bool) -> bool:
        """Whether the statements after this one count."""
        first = _FIRST_WORD.match(statement.text)
        word = first[0] if first else ""
        self._charge(100)
        if self._passes_over(statement, word):
            return True
        if word == "function":
            if is_first:
                self._read_header(statement.text)
            return is_first
        if word == "return":
            self._early_return = self._blocks[-1] if self._blocks else None
            return bool(self._blocks)
        if word in _CLOSES:
            return bool(self._blocks and self._blocks.pop())
        if word in _OPENS:
            self._blocks.append(statement)
        if word in _KEYWORDS:
            self._follow_keyword(statement)
        elif equals := _EQUALS.search(_outside_brackets(statement.text)):
            self._assign(statement, word, equals.start())
        elif word in _CHANGE_ANY_VARIABLE or (
            re.fullmatch(r"\w+", statement.text) and not self._is_harmless(word)
        ):
            raise self._refusal(statement, "it runs other code, which could change the case")
        return True

    def _passes_over(self, statement: Statement, word: str) -> bool:
        """Whether a statement belongs to an option that the file switches off, as in "if 0"."""
        if not self._untaken:
            if word != "if" or self._blocks or not self._is_false(statement.text[2:]):
                return False
            self._untaken = 1
        elif word in ("else", "elseif") and self._untaken == 1:
            self._untaken = 0
            self._blocks.append(statement)
            return False
        else:
            self._untaken += (word in _OPENS) - (word in _CLOSES)
        return True

    def _is_false(self, condition: str) -> bool:
        try:
            return not Expression(condition, self.get, self._charge).value().all()
        except (EvaluationError, InputError):
            return False

    def _read_header(self, text: str) -> None:
        output = _OUTPUT.match(text)
        name = _FIRST_WORD.search(text.partition("=")[2] or text.removeprefix("function"))
        self.output, self.function = output[1] if output else "", name[0] if name else ""

    def _is_harmless(self, word: str) -> bool:
        return word in _COMMANDS or word in self.variables or bool(self._fields(word))

    def _fields(self, name: str) -> list[str]:
        self._charge(5 * len(self.variables))
        return [key for key in self.variables if key.startswith(f"{name}.")]

    def _set(self, name: str, value: Matrix | InputError | None) -> None:
        for field in self._fields(name):
            del self.variables[field]
        self.variables.pop(name, None)
        if value is not None:
            self.variables[name] = value

    def _follow_keyword(self, statement: Statement) -> None:
        """A body can follow its keyword with no comma between them."""
        if statement.text.endswith("return"):
            self._early_return = statement
        refusal = self._refusal(statement, "conditions and loops are not followed")
        for target in _TARGET.finditer(_outside_brackets(statement.text)):
            if target[2]:
                self._set(target[1], refusal)

    def _assign(self, statement: Statement, name: str, equals: int) -> None:
        left, right = statement.text[:equals].strip(), statement.text[equals + 1 :].strip()
        if not name:
            self._assign_several(statement, left, right)
        elif block := (self._blocks[-1] if self._blocks else self._early_return):
            reason = f"it depends on {block.quoted()}, and conditions and loops are not followed"
            self._set(name, self._refusal(statement, reason))
        elif left == name and "." not in name and _EMPTY_STRUCT.fullmatch(right):
            self._set(name, np.zeros((0, 0)))
        elif left == name and _FIRST_WORD.fullmatch(right) and (fields := self._fields(right)):
            copies = {name + key[len(right) :]: self.variables[key] for key in fields}
            self._set(name, self.variables.get(right))
            self.variables |= copies
        else:
            self._set(name, self._evaluated(statement, name, is_whole=left == name))

    def _assign_several(self, statement: Statement, left: str, right: str) -> None:
        names = re.findall(rf"{NAME}|~", left)
        columns = INDEX_FUNCTIONS.get(right.removesuffix("()"))
        if columns and len(names) <= len(columns):
            for name, number in zip(names, columns.values(), strict=False):
                self.variables[name] = scalar(float(number))
        else:
            refusal = self._refusal(statement, "it takes values from a function")
            for name in names:
                self._set(name, refusal)

    def _evaluated(self, statement: Statement, name: str, is_whole: bool) -> Matrix | InputError:
        expression = Expression(statement.text, self.get, self._charge)
        try:
            expression.expect(name)
            if is_whole:
                expression.expect("=")
                return expression.value()
            if (matrix := self.get(name)) is None:
                raise EvaluationError(f'"{name}" is not a matrix that the file defines')
            indices = expression.indices(matrix)
            expression.expect("=")
            result = matrices.put(matrix, indices, expression.value())
            self._charge(result.size)
        except EvaluationError as error:
            return self._refusal(statement, str(error), expression.position)
        except InputError as error:
            self._charge(0)
            return error
        return result

    def _charge(self, work: int) -> None:
        self._work += work
        if self._work > _MOST_WORK:
            raise InputError(f"{self.path} computes far more than a case needs. {_REMEDY}")

    def _refusal(self, statement: Statement, reason: str, position: int = 0) -> InputError:
        self._charge(2000)
        return InputError(
            f"{self.path}, line {statement.line_at(position)}: {statement.quoted(position)} "
            f"cannot be read, since {reason}. {_REMEDY}"
        )


def _outside_brackets(text: str) -> str:
    """With spaces in place of strings, brackets and what they hold."""
    pieces, depth, done = [], 0, 0
    for mark in _STRING_OR_BRACKET.finditer(text):
        kept = "" if depth else text[done : mark.start()]
        pieces.append(kept.ljust(mark.end() - done))
        depth += (mark.lastgroup == "open") - (mark.lastgroup == "close")
        done = mark.end()
    return "".join(pieces) + text[done:]
