"""From `fit`'s keywords to the library's options. The library judges the names."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Floats, excerpt, floats, real_number, whole_number

Bound: TypeAlias = ArrayLike | str | None
Names: TypeAlias = str | Sequence[str | None] | None

INT_MAX = 2**31 - 1


class FitOptions(NamedTuple):
    """tocher_fit_options, in the order that the extension reads them."""

    scheme: str | None = None
    slopes: str | None = None
    bound_rule: str | None = None
    split: str | None = None
    duplicates: str | None = None
    missing: str | None = None
    outside: str | None = None
    fill_value: float = math.nan
    lower: float | str | Floats | None = None
    upper: float | str | Floats | None = None
    gradients: Floats | None = None
    hessians: Floats | None = None
    sweeps: int = _core.SWEEPS_DEFAULT
    slope_iterations: int = 0
    slope_tolerance: float = 0.0
    column_schemes: tuple[str, ...] | None = None
    column_slopes: tuple[str, ...] | None = None
    labels: tuple[str, ...] | None = None


def fit_options(
    shape: tuple[int, ...],
    /,
    *,
    scheme: Names = None,
    slopes: Names = None,
    lower: Bound = None,
    upper: Bound = None,
    bound_rule: str | None = None,
    split: str | None = None,
    gradients: ArrayLike | None = None,
    hessians: ArrayLike | None = None,
    duplicates: str | None = None,
    missing: str | None = None,
    outside: float | str | None = None,
    sweeps: int | str | None = None,
    slope_tolerance: float | None = None,
    slope_iterations: int | None = None,
) -> FitOptions:
    """The options for values of the given shape."""
    columns = math.prod(shape[1:])
    one_scheme, column_schemes = _one_or_each(scheme, "scheme", columns)
    one_slopes, column_slopes = _one_or_each(slopes, "slopes", columns)
    named_outside = outside is None or isinstance(outside, str)
    return FitOptions(
        one_scheme,
        one_slopes,
        name_of(bound_rule, "bound_rule"),
        name_of(split, "split"),
        name_of(duplicates, "duplicates"),
        name_of(missing, "missing"),
        name_of(outside, "outside") if named_outside else None,
        math.nan if named_outside else real_number(outside, "outside"),
        _bound(lower, "lower"),
        _bound(upper, "upper"),
        None if gradients is None else _shaped(gradients, "gradients", (*shape, 2)),
        None if hessians is None else _hessians(hessians, shape),
        _sweeps(sweeps),
        0
        if slope_iterations is None
        else whole_number(slope_iterations, "slope_iterations", 1, INT_MAX),
        0.0 if slope_tolerance is None else real_number(slope_tolerance, "slope_tolerance"),
        column_schemes,
        column_slopes,
    )


def name_of(given: object, option: str) -> str | None:
    if given is None or isinstance(given, str):
        return given
    raise ValueError(f"{option} must be a name, not {excerpt(given)}")


def _one_or_each(
    given: Any, option: str, columns: int
) -> tuple[str | None, tuple[str, ...] | None]:
    if not isinstance(given, list | tuple | np.ndarray):
        return name_of(given, option), None
    if len(given) != columns:
        raise ValueError(
            f"{option} lists {len(given)} names, but the values have {columns} columns"
        )
    return None, tuple("auto" if name is None else name_of(name, option) or "" for name in given)


def _bound(given: Bound, option: str) -> float | str | Floats | None:
    if given is None or isinstance(given, str):
        return given
    if np.isscalar(given) or (terms := floats(given, option)).ndim == 0:
        return real_number(given, option)
    if terms.ndim != 2 or terms.size == 0:
        raise ValueError(
            f"{option} must be a number, a text or a 2-D array of a polynomial's coefficients, "
            f"not an array of shape {terms.shape}; one bound serves all columns"
        )
    x_powers, y_powers = np.nonzero(terms)
    degree = int(np.max(x_powers + y_powers, initial=0))
    if degree > _core.MAX_POLYNOMIAL_DEGREE:
        raise ValueError(
            f"{option} has degree {degree}, past the limit of {_core.MAX_POLYNOMIAL_DEGREE}"
        )
    square = np.zeros((degree + 1, degree + 1))
    square[x_powers, y_powers] = terms[x_powers, y_powers]
    return square


def _shaped(given: ArrayLike, option: str, shape: tuple[int, ...]) -> Floats:
    array = floats(given, option)
    if array.shape != shape:
        raise ValueError(f"{option} must have shape {shape}, not {array.shape}")
    return array


def _hessians(given: ArrayLike, shape: tuple[int, ...]) -> Floats:
    """(..., 2, 2) as dxx, dxy, dyy. The two mixed derivatives may differ by rounding."""
    matrices = _shaped(given, "hessians", (*shape, 2, 2))
    packed = np.ascontiguousarray(matrices.reshape(*shape, 4)[..., [0, 1, 3]])
    above, below = matrices[..., 0, 1], matrices[..., 1, 0]
    with np.errstate(invalid="ignore"):
        lopsided = np.abs(above - below) > 1e-6 * np.abs(matrices).max(axis=(-2, -1))
        packed[..., 1] = (above + below) / 2
    if lopsided.any():
        raise ValueError(f"the Hessian of row {np.argwhere(lopsided)[0, 0]} is not symmetric")
    return packed


def _sweeps(given: int | str | None) -> int:
    if given is None:
        return _core.SWEEPS_DEFAULT
    if not isinstance(given, str):
        return whole_number(given, "sweeps", 0, _core.MAX_SWEEPS)
    if given != "limit":
        raise ValueError(f'sweeps must be a whole number or "limit", not {excerpt(given)}')
    return _core.SWEEPS_LIMIT
