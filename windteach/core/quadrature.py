"""Numerical integration, for checking what SymPy derived and what a text prints."""

import math
from collections.abc import Callable, Iterable

import numpy as np


@np.errstate(all="ignore")
def integrate(
    function: Callable[[np.ndarray], np.ndarray], low: float, high: float, breaks: Iterable[float]
) -> tuple[float, float]:
    """The integral and an estimate of its error. The range is split at `breaks`, where kinks and peaks may lie."""
    from scipy.integrate import tanhsinh  # slow to import, and few calls need it

    if low > high:
        value, error = integrate(function, high, low, breaks)
        return -value, error
    if low == high:
        return 0.0, 0.0
    edges = np.array([low, *sorted({each for each in breaks if low < each < high}), high], dtype=float)
    starts, ends = edges[:-1], edges[1:]
    # tanhsinh skips points without a value, which is right at the ends only.
    middles = np.clip((np.clip(starts, -1e3, None) + np.clip(ends, None, starts + 1e3)) / 2, starts, ends)
    if np.isnan(function(middles)).any() and np.isnan(function(np.minimum(middles, starts + 1))).any():
        return math.nan, math.inf
    pieces = tanhsinh(function, starts, ends, rtol=1e-13, atol=1e-300, minlevel=4, maxlevel=8)
    value = float(pieces.integral.sum())
    return value, float(np.nan_to_num(pieces.error, nan=np.inf).sum() + 1e-13 * np.abs(pieces.integral).sum())
