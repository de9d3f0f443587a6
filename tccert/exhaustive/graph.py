"""The improvement graph of a cell: its moves, and the thresholds at which each improves."""

from collections import deque
from collections.abc import Callable, Hashable, Iterable
from functools import cache, reduce
from operator import and_
from typing import Any

import numpy as np

from tccert.exhaustive import piecewise
from tccert.exhaustive.cell import Cell, Witness
from tccert.exhaustive.states import ABSENT, Numbers, StateSpace, too_many_states
from tccert.exhaustive.thresholds import EVERY, NONE, Thresholds
from tccert.model import limits
from tccert.model.evaluation import Mix
from tccert.model.family import Counts


class Graph:
    """Move i improves at the thresholds `conditions[condition_of[i]]`, which are never none."""

    def __init__(self, cell: Cell) -> None:
        if cell.fewest_states() > limits.STATES:
            raise too_many_states()
        self.cell, self.family = cell, cell.family
        self.space = StateSpace(cell.sizes, cell.useful_actions())
        self.defined = EVERY
        if self.family.every_tau:
            self._with_unknown_tau()
            return
        preferences = {goal: self.family.preference(goal) for goal in cell.goals}
        self._label(lambda goal, mix: preferences[goal].score(mix), sorted)
        self.moves = self.space.moves(self.stay, self.offer, np.less)
        self.conditions = [EVERY]
        self.condition_of = np.zeros(len(self.moves.source), np.int64)

    def _label(
        self, read: Callable[[str, Mix], Hashable], arrange: Callable[[Iterable[Any]], list[Any]]
    ) -> None:
        """Number the distinct utilities that a move can compare, and no others."""
        cell, value = self.cell, cache(read)
        stays: list[Hashable] = []
        offers: list[Hashable] = []
        for kind, (size, goal) in enumerate(zip(cell.sizes, cell.goals, strict=True)):
            for vector in self.space.vectors:
                mix, moving = Mix.of(vector, kind), cell.actions > 1
                stays.append(value(goal, mix) if moving and mix.same else None)
                judged = mix.as_judged(cell.family.blind)
                offers.append(value(goal, judged) if moving and mix.same < size else None)
        self.values = arrange(v for v in dict.fromkeys(stays + offers) if v is not None)
        label = {None: ABSENT} | {v: number for number, v in enumerate(self.values)}
        self.stay, self.offer = (
            np.array([label[v] for v in side]).reshape(len(cell.sizes), -1)
            for side in (stays, offers)
        )

    def _with_unknown_tau(self) -> None:
        def read(goal: str, mix: Mix) -> tuple[str, piecewise.Function]:
            function = piecewise.read(self.family.utility.tree, mix)
            self.defined &= piecewise.domain(function)
            if not self.defined:
                raise self.family.utility.undefined_at(mix)
            return goal, function

        self._label(read, list)
        space = self.space
        every = space.moves(self.stay, self.offer, lambda now, then: now != then)
        kind, x, y = np.array(space.ways, np.int64).reshape(-1, 3)[every.way].T
        columns = np.array(space.columns)
        now = self.stay[kind, columns[x, every.source]]
        then = self.offer[kind, columns[y, every.source]]
        pairs, pair_of = np.unique(now * len(self.values) + then, return_inverse=True)
        numbers = {NONE: -1}
        of_pair = [
            numbers.setdefault(self._better(*divmod(pair, len(self.values))), len(numbers) - 1)
            for pair in pairs.tolist()
        ]
        self.conditions = list(numbers)[1:]
        condition_of = np.array(of_pair, np.int64)[pair_of]
        kept = condition_of >= 0
        self.condition_of = condition_of[kept]
        self.moves = type(every)(every.source[kept], every.target[kept], every.way[kept])

    def _better(self, now: int, then: int) -> Thresholds:
        if not self.family.every_tau:
            return EVERY if then > now else NONE
        (goal, before), (_, after) = self.values[now], self.values[then]
        return piecewise.compare(after, before, ">" if goal == "max" else "<")

    def improves(self, kind: int, left: Counts, entered: Counts) -> Thresholds:
        """The thresholds at which a move between actions with these counts improves."""
        x, y = (int(np.dot(counts, self.space.strides)) for counts in (left, entered))
        return self._better(int(self.stay[kind, x]), int(self.offer[kind, y]))

    def first_moves(self) -> Numbers:
        """State s has the moves from entry s up to entry s + 1."""
        return np.searchsorted(self.moves.source, np.arange(len(self.space) + 1))

    def shortest_cycle(self, state: int, usable: list[bool]) -> list[int]:
        """The moves of a shortest cycle through a state that is known to be on one."""
        first, targets = self.first_moves().tolist(), self.moves.target.tolist()
        reached_by: dict[int, int] = {}
        waiting = deque([state])
        while state not in reached_by:
            here = waiting.popleft()
            for move in range(first[here], first[here + 1]):
                if usable[move] and targets[move] not in reached_by:
                    reached_by[targets[move]] = move
                    waiting.append(targets[move])
        cycle = [reached_by[state]]
        while (here := int(self.moves.source[cycle[-1]])) != state:
            cycle.append(reached_by[here])
        return cycle[::-1]

    def thresholds_of(self, cycle: list[int]) -> Thresholds:
        return reduce(and_, (self.conditions[c] for c in self.condition_of[cycle]), self.defined)

    def witness(self, cycle: list[int]) -> Witness:
        state = self.space.state(self.moves.source[cycle[0]])
        moves = tuple(self.space.count_move(self.moves, move) for move in cycle)
        return Witness(self.cell.actions, self.family.tau, state, moves)


def recurring(following: dict[int, int]) -> int:
    """A state on a cycle of a map that sends some set of states into itself."""
    state, seen = next(iter(following)), set()
    while state not in seen:
        seen.add(state)
        state = following[state]
    return state
