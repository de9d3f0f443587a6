"""From moves between classes of states to moves of real players."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from typing import NamedTuple

Seat = tuple[int, int]  # a player's group and action
_LONGEST_CYCLE = 200_000


class Change(NamedTuple):
    """A player of some group moves, and the labels of two actions change."""

    group: int
    left: Hashable
    left_becomes: Hashable
    entered: Hashable
    entered_becomes: Hashable


class Lifter:
    """Actions with one label are interchangeable, and so are the players of one group."""

    def __init__(
        self, labels: Sequence[Hashable], seats: Sequence[Seat], spare_guests: bool = False
    ) -> None:
        """With `spare_guests`, a player who is away from its start moves only if it must."""
        self.spare_guests = spare_guests
        self.first_labels, self.labels = labels, list(labels)
        self.start = [action for _, action in seats]
        self.at = list(self.start)
        self.movers: list[int] = []
        self.targets: list[int] = []
        self._seated: dict[Seat, list[int]] = defaultdict(list)
        for player, seat in enumerate(seats):
            self._seated[seat].append(player)

    def _relabel(self, label: Hashable, becomes: Hashable, but: int | None) -> int:
        first = self.first_labels
        holders = [a for a, held in enumerate(self.labels) if held == label and a != but]
        action = min(holders, key=lambda a: (first[a] != becomes, first[a] == label))
        self.labels[action] = becomes
        return action

    def make(self, change: Change) -> None:
        """Among equal choices, prefer what undoes an earlier move: it keeps cycles short."""
        source = self._relabel(change.left, change.left_becomes, None)
        target = self._relabel(change.entered, change.entered_becomes, source)
        there = self._seated[change.group, source]
        player = min(
            there,
            key=lambda p: (
                self.start[p] != target,
                (self.start[p] == source) != self.spare_guests,
                p,
            ),
        )
        there.remove(player)
        self._seated[change.group, target].append(player)
        self.at[player] = target
        self.movers.append(player)
        self.targets.append(target)


def closed(
    labels: Sequence[Hashable], seats: Sequence[Seat], changes: Sequence[Change]
) -> Lifter | None:
    """Repeat changes that restore the multiset of labels until a profile recurs.

    Only the cycle is kept. None if it takes too many moves.
    """
    cycles = []
    for spare_guests in (False, True):
        lifter = Lifter(labels, seats, spare_guests)
        seen: dict[tuple[int, ...], int] = {}
        while (profile := tuple(lifter.at)) not in seen and len(lifter.movers) <= _LONGEST_CYCLE:
            seen[profile] = len(lifter.movers)
            for change in changes:
                lifter.make(change)
        if profile in seen:
            lifter.start = list(profile)
            del lifter.movers[: seen[profile]], lifter.targets[: seen[profile]]
            cycles.append(lifter)
    return min(cycles, key=lambda cycle: len(cycle.movers), default=None)
