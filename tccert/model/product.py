"""The multinomial product P, and the bound on moves that follows from it."""

from collections import Counter
from collections.abc import Iterable

import gmpy2

from tccert.model.exact import Integer, product_of


def multinomial_product(totals: Iterable[int], counts: Iterable[int]) -> Integer:
    """The factorials of all actions' totals, over those of all their counts by type."""
    powers = Counter(totals)
    powers.subtract(Counter(counts))
    above = product_of(gmpy2.fac(n) ** power for n, power in powers.items() if power > 0)
    below = product_of(gmpy2.fac(n) ** -power for n, power in powers.items() if power < 0)
    return gmpy2.divexact(above, below)


def step_bound(players: int, types: int) -> int:
    """The whole part of (n^2 + 1) n ln q. Rounding is upward, so it is always a true bound."""
    with gmpy2.context(precision=256, round=gmpy2.RoundUp):
        return int(gmpy2.floor((players**2 + 1) * players * gmpy2.log(types)))
