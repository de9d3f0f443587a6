"""The solver-free engine, for fixed thresholds."""

from collections.abc import Iterator
from itertools import combinations, combinations_with_replacement

import numpy as np

from tccert.exhaustive.cell import Witness
from tccert.exhaustive.graph import Graph, recurring
from tccert.exhaustive.restricted import Menus, Restrictions
from tccert.exhaustive.states import Numbers, ranges
from tccert.exhaustive.thresholds import EVERY, NONE, Thresholds
from tccert.solving.deadline import Deadline

UNRANKED = -1


def ranks(graph: Graph) -> Numbers:
    """The longest improvement path into each state. States on or after a cycle stay UNRANKED."""
    size, first = len(graph.space), graph.first_moves()
    lengths = np.diff(first)
    waiting_for = np.bincount(graph.moves.target, minlength=size)
    rank = np.full(size, UNRANKED)
    layer, ready = 0, np.flatnonzero(waiting_for == 0)
    while len(ready):
        rank[ready], waiting_for[ready] = layer, -1
        np.subtract.at(waiting_for, graph.moves.target[ranges(first[ready], lengths[ready])], 1)
        layer, ready = layer + 1, np.flatnonzero(waiting_for == 0)
    return rank


class Enumeration:
    def __init__(self, deadline: Deadline) -> None:
        self.deadline = deadline

    def cycles(self, graph: Graph) -> tuple[Thresholds, Witness | None]:
        stuck = ranks(graph) == UNRANKED
        if not stuck.any():
            return NONE, None
        inside = stuck[graph.moves.source]
        sources, targets = graph.moves.source[inside], graph.moves.target[inside]
        state = recurring(dict(zip(targets.tolist(), sources.tolist(), strict=True)))
        return EVERY, graph.witness(graph.shortest_cycle(state, inside.tolist()))

    def no_equilibrium(self, graph: Graph, among: Thresholds) -> tuple[Thresholds, Witness | None]:
        games, cell = Restrictions(graph), graph.cell
        menus = [m for size in games.actions for m in combinations(games.actions, size + 1)]

        def all_menus(sizes: tuple[int, ...]) -> Iterator[Menus]:
            for own in combinations_with_replacement(menus, sizes[0]):
                for rest in all_menus(sizes[1:]) if sizes[1:] else [()]:
                    yield own + rest

        for chosen in all_menus(cell.sizes):
            self.deadline.check()
            if games.equilibrium(chosen, bool) is None:
                return among, Witness(cell.actions, cell.family.tau, menus=chosen)
        return NONE, None
