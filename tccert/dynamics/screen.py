"""Finds, for all players at once, those who may be able to improve."""

from collections.abc import Iterable
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from tccert.dynamics.keys import Keys

Indices = NDArray[np.intp]
_FEWEST_IN_A_COLUMN = 64
_CHUNK = 2**15  # players at a time, so that the working arrays stay in the processor's cache


class _Ranks:
    """The keys of every slot, which is one type at one action, as ranks.

    Keys can be of any length, so NumPy gets their ranks in place of them. Fewer than 8 keys a slot
    are kept, and the limit on types times actions then keeps every rank below 2^31. Ranks are
    compared and never added.
    """

    def __init__(self, keys: Keys) -> None:
        self.keys, self.board = keys, keys.board
        self.actions = len(self.board.total)
        self._ids = np.zeros((2, len(self.board.same), self.actions), np.int32)
        self._id_of: dict[int, int] = {}
        self._ascending: list[int] = []

    def update(self, touched: Iterable[int]) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
        """For each slot, the ranks of staying and of the offer."""
        if not 0 < len(self._id_of) < 2 * self._ids.size:
            self._id_of, self._ascending, touched = {}, [], range(self.actions)
        actions, id_of = list(set(touched)), self._id_of
        crowds = [self.board.crowd[action] for action in actions]
        keys: list[int] = []
        for same, stay, offer in zip(self.board.same, self.keys.stay, self.keys.offer, strict=True):
            counts = list(zip(crowds, [same[action] for action in actions], strict=True))
            keys += [stay[crowd + own] if own else 0 for crowd, own in counts]
            keys += [offer[crowd + own] for crowd, own in counts]
        if new := set(keys).difference(id_of):
            id_of.update(zip(new, range(len(id_of), len(id_of) + len(new)), strict=True))
            self._ascending = sorted([*self._ascending, *new])
            self._rank = np.empty(len(id_of), np.int32)
            self._rank[self._as_ids(self._ascending)] = np.arange(len(id_of))
        shape = len(self.board.same), 2, len(actions)
        self._ids[:, :, actions] = self._as_ids(keys).reshape(shape).swapaxes(0, 1)
        stays, offers = self._rank[self._ids].reshape(2, -1)
        return stays, offers

    def _as_ids(self, keys: list[int]) -> NDArray[np.int32]:
        return np.fromiter(map(self._id_of.__getitem__, keys), np.int32, len(keys))


class Screen:
    """It may name a player who cannot improve, but never leaves out one who can.

    Players lie in rows, longest menu first. Column j holds the slot of each one's j-th action other
    than its own, so it is as long as the number of players who have one.
    """

    def __init__(
        self, keys: Keys, players: list[int], movers: list[int], touched: list[int]
    ) -> None:
        """`movers` and `touched` are logs of these players' moves and of all actions changed."""
        self.board, self.ranks = keys.board, _Ranks(keys)
        self.movers, self.touched, self.seen = movers, touched, (len(movers), len(touched))
        roster = self.board.game._roster
        lengths = np.fromiter(map(len, roster.menus), np.intp, len(roster.menus))
        entries = np.fromiter(chain.from_iterable(roster.menus), np.intp, int(lengths.sum()))
        chosen, menu_of = np.array(players), np.array(roster.menu_of)
        self.player_in = chosen[np.argsort(-lengths[menu_of[chosen]], kind="stable")]
        self.row_of = np.zeros(len(menu_of), np.intp)
        self.row_of[self.player_in] = np.arange(len(chosen))
        self.first_slot = np.array(roster.type_of)[self.player_in] * self.ranks.actions
        self.own = self.first_slot + np.array(self.board.at)[self.player_in]

        menus = menu_of[self.player_in]
        first_entry, others = (np.cumsum(lengths) - lengths)[menus], lengths[menus] - 1
        last = entries[first_entry + others] + self.first_slot
        self.columns: list[Indices] = []
        for choice, rows in enumerate((len(chosen) - np.cumsum(np.bincount(others))).tolist()):
            self.unscreened = rows  # the few with the longest menus are always named
            if rows < _FEWEST_IN_A_COLUMN:
                break
            slots = entries[first_entry[:rows] + choice] + self.first_slot[:rows]
            self.columns.append(np.where(slots == self.own[:rows], last[:rows], slots))

    def _reseat(self, moved: list[int]) -> None:
        rows = self.row_of[moved]
        before = self.own[rows]
        after = self.first_slot[rows] + np.array([self.board.at[p] for p in moved], np.intp)
        self.own[rows] = after
        for slots in self.columns:
            swapped = np.flatnonzero(rows < len(slots))
            swapped = swapped[slots[rows[swapped]] == after[swapped]]
            slots[rows[swapped]] = before[swapped]

    def hopeful(self, among: list[int] | None = None) -> list[int]:
        """Those of `among`, in its order, or else of all its players, who may improve."""
        self._reseat(self.movers[self.seen[0] :])
        stay, offer = self.ranks.update(self.touched[self.seen[1] :])
        self.seen = len(self.movers), len(self.touched)
        found = np.zeros(len(self.own), bool)
        found[: self.unscreened] = True
        for first in range(0, len(self.columns[0]) if self.columns else 0, _CHUNK):
            rows = slice(first, first + _CHUNK)
            now, hopeful = stay.take(self.own[rows]), found[rows]
            for column in self.columns:
                offers = offer.take(column[rows])
                hopeful[: len(offers)] |= offers > now[: len(offers)]
        if among is None:
            return list(np.sort(self.player_in[found]).tolist())
        players = np.array(among)
        return list(players[found[self.row_of[players]]].tolist())
