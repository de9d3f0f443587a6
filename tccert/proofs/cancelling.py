"""Improving moves that together leave the multiset of count vectors as it was."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from fractions import Fraction
from itertools import islice, permutations
from math import lcm

from tccert.model.family import CountMove, Counts, shifted
from tccert.model.utility import Preference
from tccert.proofs.linear import Program
from tccert.proofs.table import Seat, levels, seat_shape, vectors
from tccert.solving.deadline import Deadline

_ALL_SEATS_UP_TO = 400
_NODES = 2_000  # a limit on nodes, unlike one on time, gives the same answer on every machine
_MOST_MOVES = 2_000
_EXACT_SECONDS = 10
_ORDERS = 720


class _Flow:
    """For each seat, how many moves leave it and how many form it.

    Players who have left wait in a queue that runs up their type's levels of utility.
    """

    def __init__(self, preference: Preference, seats: Sequence[Seat]) -> None:
        self.seats, size = seats, len(seats)
        number = {seat: index for index, seat in enumerate(seats)}
        kinds = sorted({kind for kind, _ in seats})
        self.ladders = [
            [
                [number[seat] for seat in level]
                for level in levels(preference, [s for s in seats if s[0] == kind])
            ]
            for kind in kinds
        ]
        program = self.program = Program(2 * size, signed=False, costly=size)
        program.at_least(dict.fromkeys(range(size), 1), 1)
        for ladder in self.ladders:
            waiting: dict[int, int] = {}
            for level in ladder:
                passing, program.variables = program.variables, program.variables + 1
                program.exactly({**waiting, **{size + seat: -1 for seat in level}, passing: -1}, 0)
                waiting = {passing: 1, **dict.fromkeys(level, 1)}
            program.exactly(waiting, 0)
        net: dict[Counts, dict[int, int]] = defaultdict(dict)
        for index, (kind, counts) in enumerate(seats):
            net[counts] |= {index: -1, size + index: 1}
            net[shifted(counts, kind, -1)] |= {index: 1, size + index: -1}
        for terms in net.values():
            program.exactly(terms, 0)

    def support(self, solution: Sequence[float]) -> list[Seat]:
        size = len(self.seats)
        return [
            seat for i, seat in enumerate(self.seats) if solution[i] + solution[size + i] > 1e-9
        ]

    def moves(self, amounts: Sequence[int]) -> list[CountMove] | None:
        """Pair leavers with arrivals. None unless the moves improve and cancel, exactly."""
        size, moves = len(self.seats), []
        if not 0 < sum(amounts[:size]) <= _MOST_MOVES:
            return None
        for ladder in self.ladders:
            waiting: list[int] = []
            for level in ladder:
                for seat in level:
                    kind, formed = self.seats[seat]
                    for _ in range(min(amounts[size + seat], len(waiting))):
                        moves.append(
                            (kind, self.seats[waiting.pop()][1], shifted(formed, kind, -1))
                        )
                waiting += [seat for seat in level for _ in range(amounts[seat])]
        before = Counter(counts for _, left, entered in moves for counts in (left, entered))
        after = Counter(
            c for t, left, entered in moves for c in (shifted(left, t, -1), shifted(entered, t, 1))
        )
        return moves if moves and before == after else None


def cancelling_moves(
    preference: Preference, types: int, load: int, deadline: Deadline
) -> list[CountMove] | None:
    seats = [(t, counts) for counts in vectors(types, load) for t in range(types) if counts[t]]
    everything = _Flow(preference, seats)
    relaxed = everything.program.propose(deadline)
    if relaxed is None:
        return None
    used = everything.support(relaxed)
    shapes = set(map(seat_shape, used))
    near = _Flow(preference, [seat for seat in seats if seat_shape(seat) in shapes])
    found = []
    for flow in (near, everything) if len(seats) <= _ALL_SEATS_UP_TO else (near,):
        amounts = flow.program.propose(deadline, 2 * len(flow.seats), mip_max_nodes=_NODES)
        found.append(flow.moves([round(amount) for amount in amounts]) if amounts else None)
    if not any(found):
        flow = _Flow(preference, used)
        shares: list[Fraction] = flow.program.solve_exactly(deadline, _EXACT_SECONDS) or []
        scale = lcm(*(share.denominator for share in shares))
        found.append(flow.moves([int(share * scale) for share in shares]))
    return min(filter(None, found), key=len, default=None)


def _needs(moves: Sequence[CountMove]) -> list[Counts]:
    """The actions that must be there at the start for the moves to be made in this order."""
    start: list[Counts] = []
    present: Counter[Counts] = Counter()
    for kind, left, entered in moves:
        for counts in (left, entered):
            if present[counts]:
                present[counts] -= 1
            else:
                start.append(counts)
        present.update((shifted(left, kind, -1), shifted(entered, kind, 1)))
    return start


def arranged(moves: Sequence[CountMove]) -> tuple[list[Counts], Sequence[CountMove]]:
    """A start, and an order of the moves, that need few players. Larger types come first."""
    orders = ((moves[0], *rest) for rest in islice(permutations(moves[1:]), _ORDERS))
    best = min(orders, key=lambda order: (sum(map(sum, start := _needs(order))), len(start)))
    sizes = [sum(column) for column in zip(*_needs(best), strict=True)]
    kinds = sorted(range(len(sizes)), key=lambda kind: -sizes[kind])
    renamed = [
        (kinds.index(t), tuple(x[k] for k in kinds), tuple(y[k] for k in kinds)) for t, x, y in best
    ]
    return _needs(renamed), renamed
