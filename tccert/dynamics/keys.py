"""Utilities as integers that compare exactly as they do. A larger key is better."""

from tccert.model.board import Board
from tccert.model.errors import UndefinedUtility
from tccert.model.evaluation import Mix, size_bound
from tccert.model.exact import Rational
from tccert.model.game import Game
from tccert.model.utility import Preference


def key_range(game: Game, largest_count: int) -> tuple[int, int]:
    """The scale of a game's keys, and a number above the size of them all.

    A key is floor(score * D^2), where D bounds every denominator. Two different scores differ by
    at least 1/D^2, so their keys differ the same way.
    """
    bounds = [size_bound(p.utility.tree, largest_count, p.tau) for p in set(game._preferences)]
    scale = max(bottom for _, bottom in bounds) ** 2
    return scale, max(top for top, _ in bounds) * scale + 1


def key_of(score: Rational, scale: int) -> int:
    return int(score.numerator * scale // score.denominator)


class Keys:
    """For each type, tables from a board's codes to keys, as Python integers of any length."""

    def __init__(self, board: Board) -> None:
        self.board = board
        # An offer that divides by zero is an error only if a player has to weigh it. It outranks
        # every real key, so such a player picks it, and `insist_defined` then says why.
        self._scale, self.undefined = key_range(board.game, board.base)
        self.stay = board.tables(self._key)
        self.offer = board.tables(self._offer_key)

    def _key(self, preference: Preference, mix: Mix) -> int:
        return key_of(preference.score(mix), self._scale)

    def _offer_key(self, preference: Preference, mix: Mix) -> int:
        try:
            return self._key(preference, mix.as_judged(self.board.game.blind))
        except UndefinedUtility:
            return self.undefined

    def insist_defined(self, kind: int, target: int) -> None:
        if self.offer[kind][code := self.board.code(kind, target)] == self.undefined:
            preference = self.board.game._preferences[kind]
            mix = self.board.decode(code).as_judged(self.board.game.blind)
            raise preference.utility.undefined_at(mix, preference.tau)
