"""Follows a rule from a start to an equilibrium, a cycle or the step limit."""

import random
from array import array
from collections.abc import Callable, Sequence

from tccert.dynamics.keys import Keys
from tccert.dynamics.ranked import Ranked, largest_gain, least_change
from tccert.dynamics.rounds import Moves, Rounds
from tccert.model.board import Board
from tccert.model.game import Game
from tccert.model.progress import Progress
from tccert.model.walk import Walk


def _then_sweep(moves: Moves, keys: Keys) -> Moves:
    """A last sweep weighs every option, as the checker will, and so meets any division by zero."""
    yield from moves
    yield from Rounds(keys).sweep()


RULES: dict[str, Callable[[Keys, random.Random], Moves]] = {
    "sweep": lambda keys, _: Rounds(keys).sweep(),
    "random": lambda keys, chance: Rounds(keys).shuffled(chance),
    "best-gain": lambda keys, _: _then_sweep(Ranked(keys, largest_gain(keys)).moves(), keys),
    "least-gain": lambda keys, _: _then_sweep(Ranked(keys, least_change(keys)).moves(), keys),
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
    rising, next_look = False, 0
    for steps, (player, target) in enumerate(RULES[rule](Keys(board), chance)):
        if steps == next_look:
            if steps == max_steps:
                return Walk(game, "path", profile, movers, targets)
            progress("moves made", steps, None)
            next_look = min(steps + 256, max_steps)
        source = board.at[player]
        top, bottom = board.move(player, target)
        if not steps:
            rising = top > bottom
        # While P moves one way no profile can recur, so the history is kept only from then on.
        if not (top > bottom if rising else top < bottom) and history is None:
            history = _History(game, movers, sources)
            for move in zip(movers, sources, targets, strict=True):
                history.is_familiar(*move)
        movers.append(player)
        sources.append(source)
        targets.append(target)
        if history and history.is_familiar(player, source, target):
            earlier = history.earlier_visit(board.at)
            if earlier is not None:
                return Walk(game, "cycle", profile, movers, targets, earlier)
    return Walk(game, "equilibrium", profile, movers, targets)
