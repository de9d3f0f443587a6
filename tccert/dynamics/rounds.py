"""The rules `sweep` and `random`: players take turns, in rounds, until a round has no move.

Both yield moves as (player, target). The caller makes each move before it asks for the next.
"""

import random
from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from typing import TYPE_CHECKING

from tccert.dynamics.keys import Keys
from tccert.dynamics.shelves import Shelf, shelve

if TYPE_CHECKING:
    from tccert.dynamics.screen import Screen

Moves = Iterator[tuple[int, int]]
SCREEN_FROM = 2_000  # players; below this, importing NumPy costs more than it saves
WATCH_AFTER = 400  # rounds; about what it takes to repay building the index of watchers
_GUESSES = 12


class Rounds:
    """In each round the loose players take their turns, and then the shelves take theirs."""

    def __init__(self, keys: Keys) -> None:
        self.keys, self.board, self.roster = keys, keys.board, keys.board.game._roster
        self.touched: list[int] = []  # the source and the target of every move
        self.movers: list[int] = []  # of the loose players
        self.shelves, self.loose = shelve(keys, self.touched)

    def sweep(self) -> Moves:
        """In the order of the players, each takes its best action."""
        board, keys, touched, movers = self.board, self.keys, self.touched, self.movers
        at, type_of, crowd = board.at, board.type_of, board.crowd
        menus, menu_of = self.roster.menus, self.roster.menu_of
        views = list(zip(board.same, keys.stay, keys.offer, strict=True))
        for players in self._batches(lambda waiting: None):
            if players is None:
                yield from self._shelf_turns(Shelf.worst_off)
            for player in players or ():
                same, stay, offer = views[type_of[player]]
                own = target = at[player]
                best = stay[crowd[own] + same[own]]
                for action in menus[menu_of[player]]:
                    if action != own and (key := offer[crowd[action] + same[action]]) > best:
                        best, target = key, action
                if target != own:
                    if best == keys.undefined:
                        keys.insist_defined(type_of[player], target)
                    touched += own, target
                    movers.append(player)
                    yield player, target

    def shuffled(self, chance: random.Random) -> Moves:
        """In a random order, each takes one of its improving actions at random."""
        for players in self._batches(chance.shuffle):
            if players is None:
                yield from self._shelf_turns(lambda shelf: self._random_move(shelf, chance))
            for player in players or ():
                kind, own = self.board.type_of[player], self.board.at[player]
                if options := self._improving(kind, own, self.board.game._menu(player)):
                    self.keys.insist_defined(kind, target := chance.choice(options))
                    self.touched += own, target
                    self.movers.append(player)
                    yield player, target

    def _improving(self, kind: int, own: int, actions: Sequence[int]) -> list[int]:
        crowd, same, offer = self.board.crowd, self.board.same[kind], self.keys.offer[kind]
        now = self.keys.stay[kind][crowd[own] + same[own]]
        return [a for a in actions if a != own and offer[crowd[a] + same[a]] > now]

    def _random_move(self, shelf: Shelf, chance: random.Random) -> tuple[int, int] | None:
        """Guesses find a member and a target while many will do; after that the index does."""
        if (worst := shelf.worst_off()) is None:
            return None
        guesses = (self.board.at[chance.choice(shelf.members)] for _ in range(_GUESSES))
        source = next((at for at in guesses if shelf.best_from(at) is not None), worst[0])
        targets = self._improving(shelf.kind, source, chance.choices(shelf.menu, k=_GUESSES))
        best = shelf.best_from(source)
        assert best is not None
        return source, targets[0] if targets else best

    def _shelf_turns(self, choose: Callable[[Shelf], tuple[int, int] | None]) -> Moves:
        active = self.shelves
        while active:
            # The more shelves there are, the more each has to catch up on, so the longer its turn.
            turn, taking, active = len(active) ** 2, active, []
            for shelf in taking:
                for _ in range(turn):
                    if (move := choose(shelf)) is None:
                        break
                    self.keys.insist_defined(shelf.kind, move[1])
                    self.touched += move
                    yield shelf.send(*move), move[1]
                else:
                    active.append(shelf)

    def _batches(self, arrange: Callable[[list[int]], None]) -> Iterator[list[int] | None]:
        """A round's batches hold all loose players who can improve as it begins. None ends it."""
        players, slots = len(self.loose), len(self.board.same) * len(self.board.total)
        screen = self._screen() if players >= SCREEN_FROM and slots <= 4 * players else None
        # In units of one player's turn, what finding a round's players costs without watchers.
        cost = (players + slots) // 100 + 200 if screen else players
        watchers: list[list[int]] = []
        rounds = began = 0
        while rounds == 0 or began < len(self.touched):
            rounds += 1
            if rounds == WATCH_AFTER and players >= SCREEN_FROM:
                watchers = self._watchers()
            near = [watchers[action] for action in set(self.touched[began:])] if watchers else []
            if near and sum(map(len, near)) <= cost:
                waiting = sorted(set(chain(*near)))
            else:
                waiting = screen.hopeful() if screen else list(self.loose)
            arrange(waiting)
            began, done = len(self.touched), 0
            while done < len(waiting):
                before = len(self.movers)
                yield waiting[done : done + cost]
                done += cost
                # When the first few have taken what drew them all, screen the rest again.
                if screen and len(self.movers) - before < cost // 8 < len(waiting) - done:
                    waiting, done = screen.hopeful(waiting[done:]), 0
            yield None

    def _watchers(self) -> list[list[int]]:
        """Who may use each action. A long tail of small rounds then costs only what it touches."""
        watchers: list[list[int]] = [[] for _ in self.board.total]
        for player in self.loose:
            for action in self.board.game._menu(player):
                watchers[action].append(player)
        return watchers

    def _screen(self) -> "Screen":
        from tccert.dynamics.screen import Screen

        return Screen(self.keys, self.loose, self.movers, self.touched)
