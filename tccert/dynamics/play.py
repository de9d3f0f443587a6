"""Follows a rule from a start to an equilibrium, a cycle or the step limit."""

import random
from collections.abc import Callable

from tccert.dynamics.keys import Keys
from tccert.dynamics.ranked import Ranked, largest_gain, least_change
from tccert.dynamics.rounds import Moves, Rounds
from tccert.dynamics.trail import Trail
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
BATCHES_FROM = 1_000  # actions; with fewer, too few moves are independent of each other


def _suits_batches(game: Game) -> bool:
    roster, slots = game._roster, len(game.types) * len(game.actions)
    listed = sum(map(len, roster.menus))
    return (
        len(game.actions) >= BATCHES_FROM
        and slots <= game.players
        and not any(p.utility.tells_rivals_apart for p in game._preferences)
        # Batches scan every player's menu, which must not be much more than the file listed.
        and sum(map(len, map(roster.menus.__getitem__, roster.menu_of))) <= 2 * listed
    )


def play(game: Game, rule: str, start: str, seed: int, max_steps: int, progress: Progress) -> Walk:
    chance = random.Random(seed)
    profile = game._roster.start
    if start == "random":
        profile = [chance.choice(game._menu(player)) for player in range(game.players)]
    trail = Trail(game, profile)
    if rule == "sweep" and _suits_batches(game):
        from tccert.dynamics.batches import open_in_batches

        if open_in_batches(game, trail, max_steps, progress):
            return trail.walk("equilibrium")
    board = Board(game, trail.profile())
    for steps, (player, target) in enumerate(RULES[rule](Keys(board), chance), len(trail.movers)):
        if steps == max_steps:
            return trail.walk("path")
        if not steps % 256:
            progress("moves made", steps, None)
        familiar = trail.add(player, board.at[player], target, *board.move(player, target))
        if familiar and (earlier := trail.earlier_visit(board.at)) is not None:
            return trail.walk("cycle", earlier)
    return trail.walk("equilibrium")
