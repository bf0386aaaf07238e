"""Inequalities and proportions. In each pair, `expected` is the left side and `found` the right."""

import operator
from collections.abc import Iterable
from typing import Any

from windteach.answers.errors import Undecidable
from windteach.answers.evaluate import Evaluator, Point
from windteach.answers.sampling import Pair, paired_values
from windteach.verify.finding import Counterexample, Finding

ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


def out_of_order(pair: Pair, sign: str) -> Finding | None:
    sample = pair.domain.sample
    is_slow = pair.found.has("integral") or pair.expected.has("integral")
    for point, right, left in _sides(pair, sample.few if is_slow else sample.inside[:60] + sample.corners):
        is_tie = abs(left - right) <= 1e-12 * abs(left)
        # A strict order may close up at the very end of a range.
        if not ORDERS[sign](left, left if is_tie else right) and not (is_tie and point in sample.corners):
            example = Counterexample(point, float(right), float(left), is_balance=True)
            return Finding("wrong", "The inequality fails.", slip="inequality", counterexample=example)
    return None


def out_of_proportion(pair: Pair) -> Finding | None:
    """The ratio must be positive, and stay the same while the symbols of the right side change."""
    inside = pair.domain.sample.inside
    points = ({**inside[0], **{name: point[name] for name in pair.found.names}} for point in inside[:8])
    (_, first_right, first_left), *others = _sides(pair, points)
    ratio = abs(first_left / first_right) if first_right else 0
    for point, right, left in others:
        if abs(ratio * right - left) > 1e-9 * abs(left):
            example = Counterexample(point, float(ratio * right), float(left))
            return Finding("wrong", "The two sides are not in proportion.", slip="proportion", counterexample=example)
    return None


def _sides(pair: Pair, points: Iterable[Point]) -> list[tuple[Point, Any, Any]]:
    evaluator = Evaluator()
    sides = [
        (point, *both) for point in points for both in paired_values(pair.found, pair.expected, [point], evaluator)
    ]
    if not sides:
        raise Undecidable("it has no real value in this range")
    return sides
