"""From what callers pass to the numbers and arrays that the library reads."""

from __future__ import annotations

import numbers
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]
_Array = TypeVar("_Array", bound=NDArray[Any])

_DOUBLE = np.dtype(np.float64)


def excerpt(given: object) -> str:
    text = repr(given).partition("\n")[0]
    return text if len(text) <= 40 else text[:37] + "..."


def whole_number(given: object, name: str, least: int, most: int) -> int:
    if isinstance(given, bool) or not isinstance(given, int | np.integer) or given < least:
        raise ValueError(f"{name} must be a whole number from {least} up, not {excerpt(given)}")
    if given > most:
        raise ValueError(f"{name} is past the limit of {most}")
    return int(given)


def flag(given: object, name: str) -> bool:
    if not isinstance(given, int | np.integer | np.bool_):
        raise ValueError(f"{name} must be True or False, not {excerpt(given)}")
    return bool(given)


def real_number(given: object, name: str) -> float:
    if type(given) is float:
        return given
    if isinstance(given, np.ndarray) or hasattr(given, "__array__"):
        is_number = np.ndim(given) == 0 and np.asarray(given).dtype.kind in "iuf"
    else:
        is_number = isinstance(given, numbers.Number) and not isinstance(given, bool)
    if not is_number:
        raise ValueError(f"{name} must be a number, not {excerpt(given)}")
    return float(floats(given, name))


def floats(given: object, name: str) -> Floats:
    """Contiguous doubles, copied only if need be. Masked and missing entries become NaN."""
    if type(given) is np.ndarray and given.dtype is _DOUBLE:
        flags = given.flags
        if flags.c_contiguous and flags.aligned:
            return given
    try:
        array = _real_array(given)
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{name} must be real numbers: {str(error)[:120]}") from None
    return array if array.flags.aligned else array.copy()


def _real_array(given: Any) -> Floats:
    array = np.asarray(given)
    if array.dtype.kind == "O" and hasattr(given, "isna"):
        array = given.to_numpy(dtype=object, na_value=np.nan)
    if array.dtype.kind not in "biufO":
        raise TypeError(f"their type is {array.dtype}")
    if array.dtype.kind == "O":
        for item in array.flat:
            if isinstance(item, str | bytes | np.complexfloating):
                raise TypeError(f"one is {excerpt(item)}")
    array = np.asarray(array, dtype=np.float64, order="C")
    if isinstance(given, np.ndarray) and np.ma.is_masked(given):
        return np.ascontiguousarray(np.where(np.ma.getmask(given), np.nan, array)).reshape(
            array.shape
        )
    return array


def point_array(given: object, name: str = "points") -> Floats:
    points = floats(given, name)
    if points.ndim != 2 or points.shape[1] != 2:
        hint = "; join x and y with numpy.column_stack" if points.shape[:1] == (2,) else ""
        raise ValueError(f"{name} must have shape (n, 2), not {points.shape}{hint}")
    return points


def positions(xy: object, y: ArrayLike | None) -> Floats:
    """An array (..., 2), from one like it or from x and y broadcast together."""
    if y is None:
        pairs = floats(xy, "positions")
        if pairs.shape == (0,):
            return pairs.reshape(0, 2)
        if pairs.shape[-1:] != (2,):
            raise ValueError(
                f"positions must have shape (..., 2), not {pairs.shape}; or pass x and y apart"
            )
        return pairs
    xs, ys = floats(xy, "x"), floats(y, "y")
    try:
        shape = np.broadcast(xs, ys).shape
    except ValueError:
        raise ValueError(f"x {xs.shape} and y {ys.shape} do not broadcast together") from None
    pairs = np.empty((*shape, 2))
    pairs[..., 0] = xs
    pairs[..., 1] = ys
    return pairs


def axis(given: ArrayLike, name: str) -> Floats:
    array = floats(given, name)
    if array.ndim != 1:
        raise ValueError(f"the {name} axis must be 1-D, not of shape {array.shape}")
    return array


def read_only(array: _Array) -> _Array:
    array.flags.writeable = False
    return array
