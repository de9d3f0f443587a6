"""All states of a cell, and the moves between them, as NumPy arrays.

A count vector is numbered in mixed radix, so numbers add as vectors do and sort as vectors do. A
state is a descending row of such numbers. The limit on states keeps every number below 2^31.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import count, pairwise, permutations, product
from math import prod

import numpy as np
from numpy.typing import NDArray

from tccert.model import limits
from tccert.model.family import CountMove, Counts
from tccert.solving.deadline import Undecided

Numbers = NDArray[np.int64]
Keep = Callable[[Numbers, Numbers], NDArray[np.bool_]]
_MOST_MOVES = 100 * limits.STATES
ABSENT = -1


def too_many_states() -> Undecided:
    return Undecided(f"one choice of type sizes is past the limit of {limits.STATES:,} states")


def ranges(starts: Numbers, lengths: Numbers) -> Numbers:
    """The ranges from each start, of each length, joined."""
    ends = np.cumsum(lengths)
    size = int(ends[-1]) if len(ends) else 0
    if size > _MOST_MOVES // 4:
        raise too_many_states()
    offsets: Numbers = np.repeat(starts - ends + lengths, lengths)
    return offsets + np.arange(size)


@dataclass(frozen=True)
class Moves:
    """Moves between states, sorted by the state they leave."""

    source: Numbers
    target: Numbers
    way: Numbers  # an index into StateSpace.ways


class StateSpace:
    def __init__(self, sizes: Counts, actions: int) -> None:
        if prod(size + 1 for size in sizes) > limits.STATES:
            raise too_many_states()
        self.vectors: list[Counts] = list(product(*(range(size + 1) for size in sizes)))
        self.strides = [prod(size + 1 for size in sizes[t + 1 :]) for t in range(len(sizes))]
        self.sizes = sizes
        self.ways = [
            (t, *ends) for t in range(len(sizes)) for ends in permutations(range(actions), 2)
        ]
        self.columns = self._enumerate(actions)
        if len(self) > limits.STATES or len(self) * len(self.ways) > _MOST_MOVES:
            raise too_many_states()
        self._index()

    def __len__(self) -> int:
        return len(self.columns[0])

    def state(self, number: int) -> tuple[Counts, ...]:
        return tuple(self.vectors[column[number]] for column in self.columns)

    def count_move(self, moves: Moves, number: int) -> CountMove:
        kind, x, y = self.ways[moves.way[number]]
        state = self.state(moves.source[number])
        return kind, state[x], state[y]

    def _enumerate(self, actions: int) -> list[Numbers]:
        radix = len(self.vectors)
        columns: list[Numbers] = []
        rest = np.array([radix - 1])
        for left in range(actions, 1, -1):
            # Every vector within each distinct remainder, as sorted pairs (remainder, vector).
            pairs = np.unique(rest) * radix
            for size, stride in zip(self.sizes, self.strides, strict=True):
                choices = pairs // radix // stride % (size + 1) + 1
                pairs = np.repeat(pairs, choices) + stride * ranges(choices * 0, choices)
            # The next vector is no larger than the last, and no smaller than the average to come.
            first = np.searchsorted(pairs, rest * radix + -(-rest // left))
            last = np.searchsorted(
                pairs, rest * radix + (columns[-1] if columns else rest), "right"
            )
            lengths = np.maximum(last - first, 0)
            if int(lengths.sum()) * actions > _MOST_MOVES // 2:
                raise too_many_states()
            chosen = pairs[ranges(first, lengths)] % radix
            columns = [*(np.repeat(column, lengths) for column in columns), chosen]
            rest = np.repeat(rest, lengths) - chosen
        return [*columns, rest]

    def _index(self) -> None:
        """Key each state by the sum of its vectors' random weights, which ignores their order.

        Sums wrap at 2^64 on purpose. The keys are checked to be distinct, and a move always ends
        in a state, so a look-up by key is exact.
        """
        for seed in count():
            self._weight = np.random.PCG64(seed).random_raw(len(self.vectors))
            self._keys = np.sum([self._weight[column] for column in self.columns], axis=0)
            order = np.argsort(self._keys)
            self._sorted, self._by_key = self._keys[order], order
            if np.all(self._sorted[1:] != self._sorted[:-1]):
                break
        bits = len(self).bit_length() + 2
        self._shift = np.uint64(64 - bits)
        in_bucket = np.bincount((self._sorted >> self._shift).astype(np.int64), minlength=2**bits)
        self._bucket_start = np.cumsum(in_bucket) - in_bucket

    def _find(self, keys: NDArray[np.uint64]) -> Numbers:
        place = self._bucket_start[(keys >> self._shift).view(np.int64)]
        astray = np.flatnonzero(self._sorted[place] != keys)
        while len(astray):
            place[astray] += 1
            astray = astray[self._sorted[place[astray]] != keys[astray]]
        found: Numbers = self._by_key[place]
        return found

    def moves(self, stay: Numbers, offer: Numbers, keep: Keep) -> Moves:
        """The moves whose labels `stay[type, source]` and `offer[type, target]` pass `keep`."""
        columns, weight = self.columns, self._weight
        # Of equal actions only the first is a source, and the first other one a target.
        fresh = [True, *(a != b for a, b in pairwise(columns))]
        sources, keys, ways = [np.zeros(0, np.int64)], [np.zeros(0, np.uint64)], [0]
        for kind, stride in enumerate(self.strides):
            now = [stay[kind][column] for column in columns]
            then = [offer[kind][column] for column in columns]
            movable = [(label != ABSENT) & first for label, first in zip(now, fresh, strict=True)]
            leave = [self._keys + (np.roll(weight, stride) - weight)[c] for c in columns]
            join = [(np.roll(weight, -stride) - weight)[c] for c in columns]
            for x, y in permutations(range(len(columns)), 2):
                wanted = keep(now[x], then[y]) & movable[x]
                rows = np.flatnonzero(wanted if y in (0, x + 1) else wanted & fresh[y])
                sources.append(rows)
                keys.append(leave[x][rows] + join[y][rows])
                ways.append(len(rows))
        source = np.concatenate(sources)
        order = np.argsort(source.astype(np.min_scalar_type(len(self))), kind="stable")
        way = np.repeat(np.arange(-1, len(self.ways)), ways)
        return Moves(source[order], self._find(np.concatenate(keys)[order]), way[order])
