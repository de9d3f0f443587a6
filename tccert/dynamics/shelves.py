"""Long menus that many players share, indexed so that no player has to scan one."""

from collections import Counter
from collections.abc import Iterator, Sequence
from heapq import heappop, heappush

from tccert.dynamics.keys import Keys
from tccert.model.board import Board

LONG_MENU = 24
_FEWEST_SHARERS = 8


class Bins:
    """Actions sorted into bins by code, with constant-time moves between bins."""

    def __init__(self) -> None:
        self.by_code: dict[int, list[int]] = {}
        self._place: dict[int, tuple[int, int]] = {}

    def __contains__(self, action: int) -> bool:
        return action in self._place

    def put(self, action: int, code: int | None) -> None:
        """File an action under a code, or with None take it out."""
        if action in self._place:
            old, index = self._place.pop(action)
            members = self.by_code[old]
            last = members.pop()
            if last != action:
                members[index], self._place[last] = last, (old, index)
            elif not members:
                del self.by_code[old]
        if code is not None:
            members = self.by_code.setdefault(code, [])
            self._place[action] = code, len(members)
            members.append(action)


class Shelf:
    """One type's view of one long menu: its actions by code, and the best offers among them."""

    def __init__(self, keys: Keys, kind: int, menu: Sequence[int], changes: list[int]) -> None:
        self.board, self.kind, self.menu = keys.board, kind, menu
        self.offer = keys.offer[kind]
        self.bins = Bins()
        self._heap: list[tuple[int, int]] = []
        self._in_heap: set[int] = set()
        self._changes, self._seen = changes, len(changes)
        for action in reversed(menu):
            self._file(action)

    def _file(self, action: int) -> None:
        code = self.board.code(self.kind, action)
        self.bins.put(action, code)
        if code not in self._in_heap:
            self._in_heap.add(code)
            heappush(self._heap, (-self.offer[code], code))

    def catch_up(self) -> None:
        """Refile the actions that moves have touched since the last call."""
        if (behind := len(self._changes) - self._seen) > 0:
            stale = self.menu if behind > len(self.menu) else self._changes[self._seen :]
            self._seen += behind
            for action in stale:
                if action in self.bins:
                    self._file(action)

    def _top_bin(self) -> list[int]:
        while self._heap and self._heap[0][1] not in self.bins.by_code:
            self._in_heap.remove(heappop(self._heap)[1])
        return self.bins.by_code[self._heap[0][1]] if self._heap else []

    def best_besides(self, own: int) -> list[int]:
        """Up to two actions, among which is the best other than `own`."""
        self.catch_up()
        best = self._top_bin()
        if best != [own]:
            return best[:-3:-1]
        set_aside = heappop(self._heap)
        second = self._top_bin()[-1:]
        heappush(self._heap, set_aside)
        return second

    def better_bins(self, key: int) -> Iterator[list[int]]:
        self.catch_up()
        return (actions for code, actions in self.bins.by_code.items() if self.offer[code] > key)


def shared_long_menus(board: Board) -> list[tuple[int, int]]:
    """The (type, menu number) pairs that are worth a shelf."""
    roster = board.game._roster
    long = {number for number, menu in enumerate(roster.menus) if len(menu) > LONG_MENU}
    pairs = zip(roster.type_of, roster.menu_of, strict=True)
    sharers = Counter(pair for pair in pairs if pair[1] in long)
    return [pair for pair, count in sharers.items() if count >= _FEWEST_SHARERS]
