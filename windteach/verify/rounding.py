"""How far honest rounding on the way can move a worked result."""

import math
from collections.abc import Mapping
from typing import Any

from windteach.answers.evaluate import Evaluator, Point
from windteach.answers.quantities import Reading
from windteach.core.tree import Node, constant, number, operation

FIGURES = 3  # that a hand calculation keeps at least
MAX_ROUNDING = 0.02  # relative; no larger miss is put down to rounding


def half_step(written: Reading) -> float:
    """Half the worth of its last significant digit. Final zeros, as in 1780, may be padding, down to two figures."""
    if not written.step or not written.figures:
        return 0.0
    padding = written.figures[-1] - max(written.figures[0], 2)
    return written.step * 10 ** max(padding, 0) / 2


def from_intermediates(tree: Node, point: Point) -> float:
    """The spread of the result if pi and every intermediate result were kept to three figures."""
    if tree.has("total"):
        return 0.0  # columns are summed by machine
    evaluator = Evaluator()
    result = evaluator.real(tree, point)
    effects = []
    for part in {node for arg in tree.args for node in arg.walk() if node.args or node == constant("pi")}:
        try:
            value = float(evaluator.real(part, point))
            if part.op != "neg" and abs(float(f"{value:.{FIGURES}g}") - value) > 1e-12 * abs(value):
                slack = 0.5 * 10 ** (math.floor(math.log10(abs(value))) - FIGURES + 1)
                effects.append(
                    float(evaluator.real(tree.replacing({part: operation("add", part, number(slack))}), point) - result)
                )
        except ArithmeticError:
            continue  # a condition, or a branch that does not apply
    return min(math.hypot(*effects), MAX_ROUNDING * abs(float(result)))


def from_inputs(tree: Node, point: Point, steps: Mapping[str, Any]) -> float:
    """The most that the result can move if these inputs were themselves rounded to their last digit."""
    evaluator = Evaluator(operations=2_000_000)
    result = evaluator.real(tree, point)
    moved = []
    for name in steps.keys() & point.keys():
        value, step = point[name], steps[name]
        if not isinstance(value, tuple):
            moved.append({name: value + step / 2})
        elif len(value) <= 60:  # in a longer column the roundings average out
            moved += [{name: (*value[:i], value[i] + step[i] / 2, *value[i + 1 :])} for i in range(len(value))]
    return float(sum(abs(evaluator.real(tree, {**point, **change}) - result) for change in moved))
