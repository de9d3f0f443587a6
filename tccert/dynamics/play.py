"""Follows a rule from a start to an equilibrium, a cycle or the step limit."""

import random
from array import array
from collections.abc import Callable, Iterator, Sequence
from itertools import chain

from tccert.dynamics.keys import Keys
from tccert.dynamics.ranked import Ranked, largest_gain, least_change
from tccert.dynamics.rounds import Rounds
from tccert.model.board import Board
from tccert.model.game import Game
from tccert.model.progress import Progress
from tccert.model.walk import Walk

Moves = Iterator[tuple[int, int]]


def _then_confirm(moves: Moves, keys: Keys) -> Moves:
    """A last sweep weighs every option, as the checker will. It finds no move."""

    def confirm() -> Moves:
        if next(Rounds(keys).sweep(), None) is not None:
            raise AssertionError("the rule stopped while a player could still improve")
        yield from ()

    return chain(moves, confirm())


RULES: dict[str, Callable[[Keys, random.Random], Moves]] = {
    "sweep": lambda keys, _: Rounds(keys).sweep(),
    "random": lambda keys, chance: Rounds(keys).shuffled(chance),
    "best-gain": lambda keys, _: _then_confirm(Ranked(keys, largest_gain(keys)).moves(), keys),
    "least-gain": lambda keys, _: _then_confirm(Ranked(keys, least_change(keys)).moves(), keys),
}
STARTS = ("first", "random")


class _History:
    """Notices a profile that has occurred before. A hash proposes, and the moves decide."""

    _MODULUS = 2**61 - 1

    def __init__(self, game: Game, movers: Sequence[int], sources: Sequence[int]) -> None:
        draw = random.Random(0).getrandbits
        self.player_weight = [draw(61) for _ in range(game.players)]
        self.action_weight = [draw(61) for _ in game.actions]
        self.movers, self.sources = movers, sources
        self.hash, self.seen = 0, {0}

    def is_familiar(self, player: int, source: int, target: int) -> bool:
        change = self.action_weight[target] - self.action_weight[source]
        self.hash = (self.hash + self.player_weight[player] * change) % self._MODULUS
        familiar = self.hash in self.seen
        self.seen.add(self.hash)
        return familiar

    def earlier_visit(self, at: Sequence[int]) -> int | None:
        """Undo moves until every player is back where it is now."""
        displaced: set[int] = set()
        for step in reversed(range(len(self.movers))):
            player = self.movers[step]
            if self.sources[step] == at[player]:
                displaced.discard(player)
            else:
                displaced.add(player)
            if not displaced:
                return step
        return None


def play(game: Game, rule: str, start: str, seed: int, max_steps: int, progress: Progress) -> Walk:
    chance = random.Random(seed)
    profile = game._roster.start
    if start == "random":
        profile = [chance.choice(game._menu(player)) for player in range(game.players)]
    board = Board(game, profile)
    movers, sources, targets = array("l"), array("l"), array("l")
    history: _History | None = None
    rising = None
    for steps, (player, target) in enumerate(RULES[rule](Keys(board), chance)):
        if steps == max_steps:
            return Walk(game, "path", profile, movers, targets)
        if not steps % 256:
            progress("moves made", steps, None)
        source = board.at[player]
        top, bottom = board.move(player, target)
        # While P moves one way no profile can recur, so the history is kept only from then on.
        if history is None and (top == bottom or rising is not (top > bottom)):
            if steps or top == bottom:
                history = _History(game, movers, sources)
                for move in zip(movers, sources, targets, strict=True):
                    history.is_familiar(*move)
            rising = top > bottom
        movers.append(player)
        sources.append(source)
        targets.append(target)
        familiar = history is not None and history.is_familiar(player, source, target)
        if familiar and history and (earlier := history.earlier_visit(board.at)) is not None:
            return Walk(game, "cycle", profile, movers, targets, earlier)
    return Walk(game, "equilibrium", profile, movers, targets)
