"""A z3 session in SMT-LIB text, which is far quicker to build than z3's Python objects."""

import ctypes
import re
from collections.abc import Sequence
from fractions import Fraction

import z3

from tccert.model.exact import text
from tccert.solving.deadline import Deadline, Undecided

_TOKEN = re.compile(r"[()]|[^\s()]+")


def number(value: Fraction | int) -> str:
    top, bottom = text(abs(value.numerator)), text(value.denominator)
    positive = f"{top}.0" if bottom == "1" else f"(/ {top}.0 {bottom}.0)"
    return f"(- {positive})" if value < 0 else positive


def joined(connective: str, terms: Sequence[str]) -> str:
    """`and` or `or` of any number of terms."""
    if len(terms) == 1:
        return terms[0]
    if not terms:
        return "true" if connective == "and" else "false"
    return f"({connective} {' '.join(terms)})"


class Session:
    """Each session has its own context, so answers do not depend on what was asked before."""

    def __init__(self, logic: str, deadline: Deadline) -> None:
        z3.set_param("ctrl_c", False)  # or z3 would swallow the interrupt
        self._context, self._deadline = z3.Context(), deadline
        self.script: list[str] = []
        self.tell(f"(set-logic {logic})")

    def _send(self, commands: str) -> str:
        try:
            return str(z3.Z3_eval_smtlib2_string(self._context.ref(), commands)).strip()
        except ctypes.ArgumentError as error:  # how ctypes reports a Ctrl-C in the midst of a call
            raise KeyboardInterrupt if "KeyboardInterrupt" in str(error) else error from None
        except z3.Z3Exception as error:
            self._deadline.check()
            raise Undecided(f"z3 failed: {str(error)[:200]}") from None

    def tell(self, commands: str) -> None:
        self.script.append(commands)
        if reply := self._send(commands):
            raise Undecided(f"z3 failed: {reply[:200]}")

    def satisfiable(self, most_seconds: float | None = None) -> bool:
        """Raises Undecided unless z3 gives a definite answer."""
        self._deadline.check()
        seconds = self._deadline.left(most_seconds)
        # The option is global in z3, so it is set every time; the largest value means no limit.
        limit = 2**32 - 1 if seconds is None else int(seconds * 1000) + 1
        answer = self._send(f"(set-option :timeout {limit})(check-sat)")
        if answer not in ("sat", "unsat"):
            self._deadline.check()
            raise Undecided("z3 gave no answer")
        self.script.append(f"(check-sat) ; z3 answered {answer}")
        return answer == "sat"

    def true_among(self, names: Sequence[str]) -> set[str]:
        reply = self._send(f"(get-value ({' '.join(names)}))")
        return set(re.findall(r"\((\w+) true\)", reply))

    def value(self, name: str) -> Fraction:
        """A rational value in the model. Raises Undecided if it is anything else."""
        reply = self._send(f"(get-value ({name}))")
        words = [word for word in _TOKEN.findall(reply) if word not in "()"][1:]
        digits = [word for word in words if word not in ("-", "/")]
        if not digits or not all(re.fullmatch(r"\d+(\.\d+)?", word) for word in digits):
            raise Undecided("z3's model is not rational")
        size = Fraction(digits[0]) / Fraction(digits[1] if "/" in words else 1)
        return -size if words.count("-") % 2 else size
