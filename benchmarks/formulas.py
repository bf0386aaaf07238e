"""A formula call beside SciPy's, and the cost of verifying the five notes. Run: python benchmarks/formulas.py"""

import resource
import subprocess
import sys
import time
import timeit
from collections.abc import Callable

import numpy as np
from scipy.stats import weibull_min

from windteach.theory import weibull


def best(call: Callable[[], object], number: int) -> float:
    return min(timeit.repeat(call, number=number, repeat=7)) / number


def beside_scipy(title: str, speeds: float | np.ndarray, number: int) -> None:
    ours = best(lambda: weibull.pdf(V=speeds, k=2.24, c=7.31), number)
    theirs = best(lambda: weibull_min.pdf(speeds, 2.24, scale=7.31), number)
    print(f"weibull.pdf, {title}: {ours * 1e6:,.1f} us; SciPy {theirs * 1e6:,.1f} us; ratio {ours / theirs:.2f}")


def seconds(*arguments: str) -> float:
    start = time.perf_counter()
    status = subprocess.run([sys.executable, *arguments], stdout=subprocess.DEVNULL, check=False).returncode
    assert status in (0, 1)
    return time.perf_counter() - start


if __name__ == "__main__":
    beside_scipy("one speed", 6.0, 2000)
    beside_scipy("a million speeds", np.random.default_rng(0).uniform(0, 25, 10**6), 3)
    elapsed = seconds("-m", "windteach", "verify")
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    print(f"windteach verify: {elapsed:.1f} s, {peak:.0f} MB")
    print(f"import windteach: {seconds('-c', 'import windteach'):.2f} s")
    print(f"windteach --help: {seconds('-m', 'windteach', '--help'):.2f} s")
