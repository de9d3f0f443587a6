"""The rules `sweep` and `random`: players take turns, in rounds, until a round has no move."""

import random
from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from typing import TYPE_CHECKING

from tccert.dynamics.keys import Keys
from tccert.dynamics.shelves import Shelf, shared_long_menus

if TYPE_CHECKING:
    from tccert.dynamics.screen import Screen

SCREEN_FROM = 2_000  # players; below this, importing NumPy costs more than it saves
_WATCH_AFTER = 400  # rounds; about what it takes to repay building the index of watchers
_GUESSES = 12


class Rounds:
    """Yields moves as (player, target). The caller makes each move before asking for the next."""

    def __init__(self, keys: Keys) -> None:
        self.keys, self.board, self.roster = keys, keys.board, keys.board.game._roster
        self.touched: list[int] = []  # the source and the target of every move
        self.movers: list[int] = []
        self.shelves = {
            (kind, menu): Shelf(keys, kind, self.roster.menus[menu], self.touched)
            for kind, menu in shared_long_menus(self.board)
        }

    def sweep(self) -> Iterator[tuple[int, int]]:
        """In the order of the players, each takes its best action."""
        board, keys, shelves = self.board, self.keys, self.shelves
        at, type_of, crowd = board.at, board.type_of, board.crowd
        menus, menu_of = self.roster.menus, self.roster.menu_of
        views = list(zip(board.same, keys.stay, keys.offer, strict=True))
        for players in self._rounds(lambda waiting: None):
            for player in players:
                kind, own, menu = type_of[player], at[player], menus[menu_of[player]]
                same, stay, offer = views[kind]
                if shelves and (shelf := shelves.get((kind, menu_of[player]))):
                    menu = shelf.best_besides(own)
                best, target = stay[crowd[own] + same[own]], own
                for action in menu:
                    if (key := offer[crowd[action] + same[action]]) > best and action != own:
                        best, target = key, action
                if target != own:
                    if best == keys.undefined:
                        raise keys.refuse(kind, board.code(kind, target))
                    self.touched += own, target
                    self.movers.append(player)
                    yield player, target

    def shuffled(self, chance: random.Random) -> Iterator[tuple[int, int]]:
        """In a random order, each takes one of its improving actions at random."""
        board, keys = self.board, self.keys
        for players in self._rounds(chance.shuffle):
            for player in players:
                kind, target = board.type_of[player], self._random_target(player, chance)
                if target is not None:
                    if keys.offer[kind][board.code(kind, target)] == keys.undefined:
                        raise keys.refuse(kind, board.code(kind, target))
                    self.touched += board.at[player], target
                    self.movers.append(player)
                    yield player, target

    def _random_target(self, player: int, chance: random.Random) -> int | None:
        kind, own, number = (
            self.board.type_of[player],
            self.board.at[player],
            self.roster.menu_of[player],
        )
        crowd, same, offer = self.board.crowd, self.board.same[kind], self.keys.offer[kind]
        now, menu = self.keys.stay[kind][crowd[own] + same[own]], self.roster.menus[number]

        def improving(actions: Sequence[int]) -> list[int]:
            return [a for a in actions if offer[crowd[a] + same[a]] > now and a != own]

        shelf = self.shelves.get((kind, number))
        if shelf is None:
            options = improving(menu)
            return chance.choice(options) if options else None
        if not improving(shelf.best_besides(own)):
            return None
        for _ in range(_GUESSES):
            if guess := improving([chance.choice(menu)]):
                return guess[0]
        bins = list(shelf.better_bins(now))
        while True:
            place = chance.randrange(sum(map(len, bins)))
            for actions in bins:
                if 0 <= place < len(actions) and actions[place] != own:
                    return actions[place]
                place -= len(actions)

    def _rounds(self, arrange: Callable[[list[int]], None]) -> Iterator[Sequence[int]]:
        """Batches of players. A round has all who can improve as it begins, and perhaps others."""
        players = len(self.board.at)
        slots = len(self.board.same) * len(self.board.total)
        screen = self._screen() if players >= SCREEN_FROM and slots <= 4 * players else None
        # In units of one player's turn, what finding a round's players costs without watchers.
        cost = (players + slots) // 100 + 200 if screen else players
        watchers: _Watchers | None = None
        rounds = began = 0
        while rounds == 0 or began < len(self.movers):
            rounds += 1
            if rounds == _WATCH_AFTER and players >= SCREEN_FROM:
                watchers = _Watchers(self)
            few = watchers and watchers.of(set(self.touched[2 * began :]), cost)
            waiting = few or (screen.hopeful() if screen else list(range(players)))
            arrange(waiting)
            began, done = len(self.movers), 0
            while done < len(waiting):
                before = len(self.movers)
                yield waiting[done : done + cost]
                done += cost
                # When the first few have taken what drew them all, screen the rest again.
                if screen and len(self.movers) - before < cost // 8 < len(waiting) - done:
                    waiting, done = screen.hopeful(waiting[done:]), 0

    def _screen(self) -> "Screen":
        from tccert.dynamics.screen import Screen

        return Screen(self.keys, self.shelves, self.movers)


class _Watchers:
    """Who may use each action. A long tail of small rounds then costs only what it touches."""

    def __init__(self, rounds: Rounds) -> None:
        roster = rounds.roster
        self.shelved: list[int] = []
        self.by_action: list[list[int]] = [[] for _ in roster.actions]
        for player, cohort in enumerate(zip(roster.type_of, roster.menu_of, strict=True)):
            if cohort in rounds.shelves:
                self.shelved.append(player)
            else:
                for action in roster.menus[cohort[1]]:
                    self.by_action[action].append(player)

    def of(self, actions: set[int], most: int) -> list[int] | None:
        lists = [self.shelved, *(self.by_action[action] for action in actions)]
        return sorted(set(chain(*lists))) if sum(map(len, lists)) <= most else None
