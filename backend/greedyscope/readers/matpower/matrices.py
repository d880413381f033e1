"""MATLAB's operators, functions and indexing, on two-dimensional arrays of real numbers."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Matrix = NDArray[Any]
"""Of floats, or of booleans where a comparison made it."""

_LARGEST = 5_000_000


class EvaluationError(Exception):
    """Why an expression has no value, as a clause."""


def scalar(value: float) -> Matrix:
    return np.array([[value]])


def check_fits(rows: float, columns: float) -> None:
    if not max(rows, 1) * max(columns, 1) <= _LARGEST:
        raise EvaluationError(f"it makes a matrix of more than {_LARGEST:,} numbers")


def _single(matrix: Matrix) -> float:
    if matrix.size != 1 or not math.isfinite(matrix.item()):
        raise EvaluationError("one finite number is needed in place of a matrix")
    return float(matrix.item())


def _sizes(*matrices: Matrix) -> str:
    return " and ".join(f"{m.shape[0]}×{m.shape[1]}" for m in matrices)


_OPERATORS: dict[str, Callable[[Matrix, Matrix], Matrix]] = {
    "+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide, "^": np.power,
    "==": np.equal, "~=": np.not_equal, "<": np.less, "<=": np.less_equal,
    ">": np.greater, ">=": np.greater_equal, "&": np.logical_and, "|": np.logical_or,
    "min": np.fmin, "max": np.fmax,
}  # fmt: skip


def combine(operator: str, left: Matrix, right: Matrix) -> Matrix:
    """Element by element. Products, quotients and powers of whole matrices are refused."""
    by_element = {
        "*": left.size == 1 or right.size == 1,
        "/": right.size == 1,
        "^": left.size == right.size == 1,
    }
    if not by_element.get(operator, True):
        raise EvaluationError(f'"{operator}" is matrix algebra here, unlike ".{operator}"')
    if any(a != b and 1 not in (a, b) for a, b in zip(left.shape, right.shape, strict=True)):
        raise EvaluationError(f"the sizes {_sizes(left, right)} do not match")
    check_fits(*np.broadcast_shapes(left.shape, right.shape))
    return _OPERATORS[operator.lstrip(".")](left.astype(float), right.astype(float))


def span(*bounds: Matrix) -> Matrix:
    """first:last, or first:step:last."""
    first, *middle, last = map(_single, bounds)
    step = middle[0] if middle else 1.0
    length = max((last - first) / step + 1 + 1e-10, 0.0) if step else 0.0
    check_fits(1, length)
    return first + step * np.arange(int(length)).reshape(1, -1)


def joined(parts: Sequence[Matrix], axis: int) -> Matrix:
    parts = [part for part in parts if part.size]
    if not parts:
        return np.zeros((0, 0))
    for part in parts:
        if part.shape[1 - axis] != parts[0].shape[1 - axis]:
            raise EvaluationError(f"the sizes {_sizes(parts[0], part)} cannot be joined")
    check_fits(1, sum(part.size for part in parts))
    return np.concatenate(parts, axis=axis)


def _filled(value: float, sizes: Sequence[Matrix]) -> Matrix:
    shape = [max(int(_single(scalar(n))), 0) for size in sizes for n in size.ravel()[:3]]
    if len(shape) > 2:
        raise EvaluationError("matrices have only two dimensions here")
    rows, columns = (shape * 2 or [1, 1])[:2]
    check_fits(rows, columns)
    return np.full((rows, columns), value)


def _size(matrix: Matrix, dimension: Matrix | None = None) -> Matrix:
    shape = np.array([matrix.shape], dtype=float)
    return shape if dimension is None else pick(shape, [dimension])


def _find(matrix: Matrix) -> Matrix:
    found = np.flatnonzero(matrix.T).reshape(-1, 1) + 1.0
    return found.T if len(matrix) == 1 else found


_OF_EACH: dict[str, Callable[[Matrix], Matrix]] = {
    "sqrt": np.sqrt, "abs": np.abs, "exp": np.exp, "log": np.log, "log10": np.log10,
    "sin": np.sin, "cos": np.cos, "tan": np.tan, "asin": np.arcsin, "acos": np.arccos,
    "atan": np.arctan, "floor": np.floor, "ceil": np.ceil,
}  # fmt: skip
_CONSTANTS = {"pi": math.pi, "Inf": math.inf, "inf": math.inf, "NaN": math.nan, "nan": math.nan}
_CONSTANTS |= {"true": 1.0, "false": 0.0}
_OTHERS = {"zeros", "ones", "size", "length", "find", "sum", "min", "max"}


def check_known(name: str) -> None:
    if name not in {*_CONSTANTS, *_OF_EACH, *_OTHERS}:
        raise EvaluationError(f'"{name}" is neither defined in the file nor simple arithmetic')


def call(name: str, arguments: Sequence[Matrix]) -> Matrix:
    match name, arguments:
        case _, [] if name in _CONSTANTS:
            return scalar(_CONSTANTS[name])
        case _, [matrix] if name in _OF_EACH:
            return _OF_EACH[name](matrix.astype(float))
        case "zeros" | "ones", _:
            return _filled(float(name == "ones"), arguments)
        case "size", [_] | [_, _]:
            return _size(*arguments)
        case "length", [matrix]:
            return scalar(float(max(matrix.shape) if matrix.size else 0))
        case "find", [matrix]:
            return _find(matrix)
        case "sum", [matrix]:
            return np.atleast_2d(matrix.sum(axis=int(len(matrix) == 1), dtype=float))
        case "min" | "max", [left, right]:
            return combine(name, left, right)
    raise EvaluationError(f'"{name}" is not read with these arguments')


def _positions(index: Matrix | None, length: int, may_grow: bool = False) -> NDArray[np.intp]:
    """From 0. None is a lone colon."""
    if index is None:
        return np.arange(length)
    numbers = (_find(index) if index.dtype == bool else index).ravel(order="F")
    wrong = (numbers < 1) | (numbers > (_LARGEST if may_grow else length))
    wrong |= numbers != np.floor(numbers)
    if wrong.any():
        raise EvaluationError(f"{numbers[wrong][0]:g} is not an index from 1 to {length}")
    return numbers.astype(np.intp) - 1


def _rows_and_columns(
    matrix: Matrix, indices: Sequence[Matrix | None], may_grow: bool = False
) -> list[NDArray[np.intp]]:
    if len(indices) == 1 and 1 in matrix.shape:
        indices = [None, *indices] if len(matrix) == 1 else [*indices, None]
    if len(indices) != 2:
        raise EvaluationError("a matrix is indexed here by a row and a column")
    chosen = [_positions(i, n, may_grow) for i, n in zip(indices, matrix.shape, strict=True)]
    check_fits(*map(len, chosen))
    return chosen


def pick(matrix: Matrix, indices: Sequence[Matrix | None]) -> Matrix:
    if len(indices) == 1 and indices[0] is None:
        return matrix.reshape(-1, 1, order="F")
    return matrix[np.ix_(*_rows_and_columns(matrix, indices))]


def put(matrix: Matrix, indices: Sequence[Matrix | None], value: Matrix) -> Matrix:
    """A copy with `value` at the indices, grown to reach them. [] deletes rows or columns."""
    rows, columns = _rows_and_columns(matrix, indices, may_grow=value.shape != (0, 0))
    if value.shape == (0, 0) and len(indices) == 2:
        if indices[1] is None:
            return np.delete(matrix, rows, axis=0)
        if indices[0] is None:
            return np.delete(matrix, columns, axis=1)
    shape = (len(rows), len(columns))
    is_vector = 1 in shape and value.shape == shape[::-1]
    if value.size != 1 and value.shape != shape and not is_vector:
        raise EvaluationError(f"a {_sizes(value)} matrix does not fit {shape[0]}×{shape[1]} places")
    height = max(matrix.shape[0], rows.max(initial=-1) + 1)
    width = max(matrix.shape[1], columns.max(initial=-1) + 1)
    check_fits(height, width)
    result = np.zeros((height, width), dtype=np.result_type(matrix, value))
    result[: matrix.shape[0], : matrix.shape[1]] = matrix
    result[np.ix_(rows, columns)] = value.reshape(shape) if is_vector else value
    return result
