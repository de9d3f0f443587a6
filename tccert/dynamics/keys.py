"""Utilities as integers that compare exactly as the utilities do."""

from tccert.model.board import Board
from tccert.model.errors import UndefinedUtility
from tccert.model.evaluation import Mix, size_bound
from tccert.model.utility import Preference


class Keys:
    """For each type, tables from a board's codes to keys. A larger key is better.

    A key is floor(score * D^2), where D bounds every denominator. Two different scores differ by
    at least 1/D^2, so their keys differ the same way. Keys are Python integers and cannot overflow.
    """

    def __init__(self, board: Board) -> None:
        self.board = board
        bounds = [size_bound(p.utility.tree, board.base, p.tau) for p in board.game._preferences]
        self._scale = max(bottom for _, bottom in bounds) ** 2
        # An offer that divides by zero is an error only if a player has to weigh it. It outranks
        # every real key, so such a player picks it, and `insist_defined` then says why.
        self.undefined = max(top for top, _ in bounds) * self._scale + 1
        self.stay = board.tables(self._key)
        self.offer = board.tables(self._offer_key)

    def _key(self, preference: Preference, mix: Mix) -> int:
        score = preference.score(mix)
        return int(score.numerator * self._scale // score.denominator)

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
