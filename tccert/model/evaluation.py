"""The exact reading of an expression, and a bound on the size of its values."""

import operator
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from gmpy2 import mpq

from tccert.model.exact import Rational, rational
from tccert.model.expression import Node

BINARY: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "min": min,
    "max": max,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}


class Mix(NamedTuple):
    """The counts at an action, as one type sees them."""

    same: int
    total: int
    rival: int = 0
    kinds: int = 0

    @property
    def other(self) -> int:
        return self.total - self.same

    @classmethod
    def among(cls, same: int, others: Iterable[int]) -> "Mix":
        present = [count for count in others if count]
        return cls(same, same + sum(present), max(present, default=0), len(present))

    @classmethod
    def of(cls, counts: Sequence[int], kind: int) -> "Mix":
        return cls.among(counts[kind], (*counts[:kind], *counts[kind + 1 :]))

    def joined(self) -> "Mix":
        return Mix(self.same + 1, self.total + 1, self.rival, self.kinds)

    def as_judged(self, blind: bool) -> "Mix":
        """The counts by which a player who is elsewhere judges this action."""
        return self if blind and self.total else self.joined()


def evaluator(node: Node, tau: Fraction | None) -> Callable[[Mix], Rational]:
    """A function of the counts. Every leaf is an mpq, so no float can arise."""
    args = [evaluator(arg, tau) for arg in node.args]
    match node.op, args:
        case "number" | "tau", []:
            value = node.value if node.op == "number" else tau
            assert value is not None
            constant = rational(value)
            return lambda mix: constant
        case name, []:
            read = operator.attrgetter(name)
            return lambda mix: mpq(read(mix))
        case "abs", [operand]:
            return lambda mix: abs(operand(mix))
        case "**", [base]:
            exponent = int(node.value)
            if exponent < 0:
                return lambda mix: 1 / base(mix) ** -exponent
            return lambda mix: base(mix) ** exponent
        case "if", [condition, then, otherwise]:
            return lambda mix: then(mix) if condition(mix) else otherwise(mix)
        case "and", [left, right]:
            return lambda mix: left(mix) and right(mix)
        case "or", [left, right]:
            return lambda mix: left(mix) or right(mix)
    apply, (left, right) = BINARY[node.op], args
    return lambda mix: apply(left(mix), right(mix))


def size_bound(node: Node, largest_count: int, tau: Fraction | None) -> tuple[int, int]:
    """Upper bounds on the absolute numerator and on the denominator of every value."""
    if node.op in ("number", "tau"):
        value = tau if node.op == "tau" and tau is not None else node.value
        return max(1, abs(value.numerator)), value.denominator
    if not node.args:
        return largest_count, 1
    operands = node.args[1:] if node.op == "if" else node.args
    bounds = [size_bound(operand, largest_count, tau) for operand in operands]
    (a, b), (c, d) = bounds[0], bounds[-1]
    match node.op:
        case "+" | "-":
            return a * d + c * b, b * d
        case "*":
            return a * c, b * d
        case "/":
            return a * d, b * c
        case "**":
            power = int(node.value)
            return (a**power, b**power) if power >= 0 else (b**-power, a**-power)
    return max(a, c), max(b, d)
