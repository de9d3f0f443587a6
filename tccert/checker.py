"""The trusted checker for tccert certificates:  python checker.py CERT...

One file, standard library only. It follows docs/certificates.md, recomputes every number it is
given, and uses no floats. Exit status: 0 if every file is VERIFIED, 1 if one is REJECTED.
"""

import ast
import decimal
import gc
import gzip
import hashlib
import io
import json
import operator
import os
import re
import signal
import sys
import zlib
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Container, Iterable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cache, lru_cache, partial, reduce
from heapq import nlargest
from itertools import accumulate, chain, islice, pairwise, permutations
from math import gcd
from typing import Any, NamedTuple

LIMITS = {
    "players": 10_000_000,
    "types": 1_000,
    "actions": 5_000_000,
    "types times actions": 20_000_000,
    "listed actions": 100_000_000,
    "moves": 50_000_000,
    "name length": 1_000,
    "digits": 100,
    "line bytes": 32 * 2**20,
    "gzip ratio": 100,
    "work": 5_000_000,
    "work per byte": 100,
    "expression length": 1_000,
    "expression depth": 50,
    "exponent": 16,
    "expression weight": 256,
    "players without equilibrium": 200,
    "family players": 1_000,
    "family types": 32,
    "family actions": 100,
    "states": 2_000_000,
}
# Decimals serve as long integers that print quickly. Any rounding would raise an error.
EXACT = decimal.Context(
    prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX, traps=[decimal.Inexact, decimal.InvalidOperation]
)
Counts = tuple[int, ...]


class _Rejected(Exception):
    pass


def _require(condition: object, reason: str) -> None:
    if not condition:
        raise _Rejected(reason)


def _within(amount: int, limit: str) -> None:
    if amount > LIMITS[limit]:
        raise _Rejected(f"past the limit on {limit} ({LIMITS[limit]:,})")


def _whole(value: Any, what: str, least: int = 0) -> int:
    if type(value) is not int or value < least:
        raise _Rejected(f"{what} must be a whole number, at least {least}")
    return value


def _list(value: Any, what: str) -> list[Any]:
    if type(value) is not list or not value:
        raise _Rejected(f"{what} must be a list that is not empty")
    return value


def _flag(value: Any, what: str) -> bool:
    _require(type(value) is bool, f"{what} must be true or false")
    return bool(value)


def _name(value: Any) -> str:
    if type(value) is not str or not value:
        raise _Rejected("a name must be a string that is not empty")
    _within(len(value), "name length")
    return value


def _bound(value: Any, limit: str) -> int:
    _within(_whole(value, f"the bound on {limit}", 1), limit)
    return int(value)


def _text(number: Fraction) -> str:
    top, bottom = Decimal(number.numerator), Decimal(number.denominator)
    return f"{top}" if bottom == 1 else f"{top}/{bottom}"


def _exact(value: Any, what: str) -> Fraction:
    form = type(value) is str and re.fullmatch(r"-?([0-9]+)(?:/([1-9][0-9]*))?", value)
    if not form:
        raise _Rejected(f"{what} must be an exact number in a string")
    _within(max(map(len, form.groups(""))), "digits")
    _require(_text(Fraction(value)) == value, f"{what} is not in lowest terms")
    return Fraction(value)


def _plural(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


# ---- Lines ----


class _Lines:
    """The file's objects, one at a time. `ahead` is the next one, once it has been looked at."""

    def __init__(self, file: Any, progress: Callable[[int], None]) -> None:
        size, packed = os.fstat(file.fileno()).st_size, file.peek(2)[:2] == b"\x1f\x8b"
        self.stream = io.BufferedReader(gzip.GzipFile(fileobj=file)) if packed else file
        self.room = 2**20 + LIMITS["gzip ratio"] * size if packed else None
        self.work = LIMITS["work"] + LIMITS["work per byte"] * size
        self.progress = progress
        self.number = 0
        self.ahead: dict[str, Any] | None = None
        self.digest = hashlib.sha256()
        # Objects arrive as tuples of pairs, so that a repeated key shows; floats arrive as bytes,
        # which equal nothing that is expected.
        self.decode = json.JSONDecoder(
            object_pairs_hook=tuple, parse_float=str.encode, parse_constant=str.encode
        ).raw_decode

    def spend(self, work: int) -> None:
        """Count arithmetic, so that a small file cannot ask for a great deal of it."""
        self.work -= work
        _require(self.work >= 0, "past the limit on arithmetic for a file of this size")

    def read(self) -> dict[str, Any]:
        self.number += 1
        if not self.number % 4096:
            self.progress(self.number)
        line = self.line = self.stream.readline(LIMITS["line bytes"] + 1)
        if self.room is not None:
            self.room -= len(line)
            _require(self.room >= 0, "past the limit on gzip ratio; unpack the file first")
        if line[-1:] != b"\n":
            _within(len(line), "line bytes")
            raise _Rejected(
                "the file is cut off" if line or self.number > 1 else "the file is empty"
            )
        try:
            text = line.decode().strip(" \t\r\n")
            pairs, end = self.decode(text)
        except (ValueError, RecursionError):
            raise _Rejected("the line is not valid JSON in UTF-8") from None
        if type(pairs) is not tuple or end != len(text):
            raise _Rejected("the line is not one JSON object")
        record = dict(pairs)
        if len(record) != len(pairs):
            raise _Rejected("a key is repeated")
        return record

    def next_has(self, key: str) -> bool:
        if self.ahead is None:
            self.ahead = self.read()
        return key in self.ahead

    def take(self, *keys: str) -> list[Any]:
        record, self.ahead = self.read() if self.ahead is None else self.ahead, None
        if record.keys() != set(keys):
            raise _Rejected(f"expected a line with exactly the keys {', '.join(keys)}")
        self.digest.update(self.line.translate(None, b" \t\r"))
        return [record[key] for key in keys]

    def lists(self, key: str) -> Iterator[list[Any]]:
        """The lists of one or more lines."""
        yield _list(self.take(key)[0], key)
        while self.next_has(key):
            yield _list(self.take(key)[0], key)

    def items(self, key: str) -> Iterator[Any]:
        return chain.from_iterable(self.lists(key))


# ---- Utilities ----

Reading = Callable[[dict[str, Fraction]], Any]
VARIABLES = ("same", "other", "total", "rival", "kinds", "tau")
ARITHMETIC: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}
COMPARISONS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
}


def _compile(node: ast.expr, text: str, depth: int, condition: bool = False) -> tuple[Reading, int]:
    """A function of the variables, and the number of leaves with powers multiplied out."""
    _within(depth, "expression depth")
    weights: list[int] = []

    def sub(part: ast.expr, condition: bool = False) -> Reading:
        reading, weight = _compile(part, text, depth + 1, condition)
        weights.append(weight)
        return reading

    def typed(part: ast.expr, pattern: str) -> Fraction:
        source = text[part.col_offset : part.end_col_offset]
        _require(re.fullmatch(pattern, source), f"the utility may not have {source!r} there")
        _within(len(source), "digits")
        return Fraction(source)

    match condition, node:
        case False, ast.Constant():
            constant = typed(node, r"\d+\.?\d*|\.\d+")
            return lambda env: constant, 1
        case False, ast.Name(name) if name in VARIABLES:
            return lambda env: env[name], 1
        case False, ast.UnaryOp(ast.UAdd() | ast.USub() as op, operand):
            inner, sign = sub(operand), -1 if isinstance(op, ast.USub) else 1
            return lambda env: sign * inner(env), sum(weights)
        case False, ast.BinOp(left, ast.Pow(), right):
            base, exponent = sub(left), int(typed(right, r"-?\d+"))
            _within(abs(exponent), "exponent")
            return lambda env: base(env) ** exponent, sum(weights) * max(1, abs(exponent))
        case False, ast.BinOp(left, op, right) if type(op) in ARITHMETIC:
            apply, first, second = ARITHMETIC[type(op)], sub(left), sub(right)
            return lambda env: apply(first(env), second(env)), sum(weights)
        case False, ast.Call(ast.Name("abs"), [operand], []):
            inner = sub(operand)
            return lambda env: abs(inner(env)), sum(weights)
        case False, ast.Call(ast.Name("min" | "max" as name), [_, _, *_] as arguments, []):
            pick, parts = min if name == "min" else max, [sub(part) for part in arguments]
            return lambda env: pick(part(env) for part in parts), sum(weights)
        case False, ast.IfExp(test, body, orelse):
            holds, then, otherwise = sub(test, True), sub(body), sub(orelse)
            return lambda env: then(env) if holds(env) else otherwise(env), sum(weights)
        case True, ast.BoolOp(op, values):
            join, parts = all if isinstance(op, ast.And) else any, [sub(v, True) for v in values]
            return lambda env: join(part(env) for part in parts), sum(weights)
        case True, ast.Compare(left, ops, others) if all(type(op) in COMPARISONS for op in ops):
            sides = [sub(side) for side in (left, *others)]
            links = [(COMPARISONS[type(op)], sides[i], sides[i + 1]) for i, op in enumerate(ops)]
            return lambda env: all(op(a(env), b(env)) for op, a, b in links), sum(weights)
    raise _Rejected("the utility is not in the utility language")


class _Value(NamedTuple):
    """A utility. top/bottom is negated for a minimiser, so that more is always better."""

    top: int
    bottom: int
    text: str

    def beats(self, other: "_Value") -> bool:
        return self.top * other.bottom > other.top * self.bottom

    def score(self) -> Fraction:
        return Fraction(self.top, self.bottom)


class _Wish:
    """A utility, a goal and a threshold."""

    def __init__(self, text: Any, goal: Any, tau: Any) -> None:
        _require(type(text) is str, "the utility must be a string")
        _within(len(text), "expression length")
        stray = re.search(r"[^a-z0-9 .,()+\-*/<>=!]|\d\.?[a-z]", text)
        _require(not stray, "the utility is not in the utility language")
        try:
            tree = ast.parse(text, mode="eval").body
        except (SyntaxError, RecursionError, MemoryError):
            raise _Rejected("the utility is not in the utility language") from None
        self.reading, self.weight = _compile(tree, text, 1)
        _within(self.weight, "expression weight")
        _require(goal in ("max", "min"), "the goal must be max or min")
        _require(("tau" in text) == (tau is not None), "tau must be given exactly when it is used")
        self.tau = Fraction(0) if tau is None else _exact(tau, "tau")
        _require(0 <= self.tau <= 1, "tau must be from 0 to 1")
        digits = max(8, len(tau or ""), *map(len, re.findall(r"[\d.]+", text)))
        self.bulk = self.weight * digits // 500  # the extra cost of very long values
        self.sign = 1 if goal == "max" else -1
        self.sees_rivals = "rival" in text or "kinds" in text
        self.formula = text if tau is None else f"{text} with tau = {tau}"
        self.words = f"{goal}imise {self.formula}"

    def evaluate(self, same: int, total: int, rival: int, kinds: int) -> _Value:
        values = [*map(Fraction, (same, total - same, total, rival, kinds)), self.tau]
        try:
            value = self.reading(dict(zip(VARIABLES, values, strict=True)))
        except ZeroDivisionError:
            raise _Rejected(f"the utility divides by zero at same={same}, total={total}") from None
        return _Value(self.sign * value.numerator, value.denominator, _text(value))


class _Tally:
    """The counts at every action, and the utilities that follow from them."""

    def __init__(self, lines: _Lines, wishes: Sequence[_Wish], blind: bool) -> None:
        self.wishes, self.blind = wishes, blind
        self.total: dict[int, int] = defaultdict(int)
        self.counts: dict[int, dict[int, int]] = defaultdict(dict)

        @lru_cache(2**18)
        def evaluate(wish: _Wish, same: int, total: int, rival: int, kinds: int) -> _Value:
            lines.spend(20 + wish.weight * (1 + wish.bulk))
            return wish.evaluate(same, total, rival, kinds)

        self.evaluate = evaluate

    def place(self, groups: Iterable[tuple[tuple[int, int], int]]) -> None:
        """Start afresh from ((type, action), count) pairs."""
        self.total.clear()
        self.counts.clear()
        for (kind, action), count in groups:
            self.counts[action][kind] = count
            self.total[action] += count

    def utility(self, kind: int, action: int, joining: int = 0) -> _Value:
        wish, counts, rival, kinds = self.wishes[kind], self.counts[action], 0, 0
        if wish.sees_rivals:
            others = [count for other, count in counts.items() if other != kind and count]
            rival, kinds = max(others, default=0), len(others)
        same, total = counts.get(kind, 0) + joining, self.total[action] + joining
        return self.evaluate(wish, same, total, rival, kinds)

    def offer(self, kind: int, action: int) -> _Value:
        return self.utility(kind, action, 0 if self.blind and self.total[action] else 1)

    def move(self, kind: int, source: int, target: int) -> list[str]:
        """Make a move that must be improving. Returns the true utility before and after."""
        before, after = self.utility(kind, source), self.utility(kind, target, 1)
        offer = self.offer(kind, target) if self.blind else after
        if source == target or not offer.beats(before):
            raise _Rejected("the move is not strictly improving")
        self.counts[source][kind] -= 1
        self.total[source] -= 1
        self.counts[target][kind] = self.counts[target].get(kind, 0) + 1
        self.total[target] += 1
        return [before.text, after.text]

    def product(self) -> Counter[int]:
        """P from its definition in factorials, as the exponent of each prime."""
        factorials = Counter(self.total.values())
        factorials.subtract(n for counts in self.counts.values() for n in counts.values())
        downward = accumulate(factorials.get(n, 0) for n in range(max(factorials), -1, -1))
        return _prime_exponents(list(downward)[::-1])


def _prime_exponents(powers: list[int]) -> Counter[int]:
    """Factor the product of n ** powers[n] over all n >= 1."""
    exponents: Counter[int] = Counter()
    composite = bytearray(len(powers))
    for prime in range(2, len(powers)):
        if not composite[prime]:
            composite[prime::prime] = b"\1" * len(composite[prime::prime])
            step = prime
            while step < len(powers):
                exponents[prime] += sum(powers[step::step])
                step *= prime
    return exponents


def _confirm_product(stated: Any, exponents: Counter[int], what: str) -> Decimal:
    # A number that is too short is wrong; seeing that first keeps the work in step with the file.
    least_digits = sum(power * (p.bit_length() - 1) for p, power in exponents.items()) * 3 // 10
    _require(type(stated) is str and len(stated) >= least_digits, f"{what} is not P")
    level = [Decimal(1), *(EXACT.power(p, power) for p, power in exponents.items() if power)]
    while len(level) > 1:
        level = [reduce(EXACT.multiply, level[i : i + 2]) for i in range(0, len(level), 2)]
    _require(stated == str(level[0]), f"{what} is not P")
    return level[0]


# ---- Claims about one game ----


class _Game:
    def __init__(self, lines: _Lines) -> None:
        blind = _flag(lines.take("blind")[0], "blind")
        types: dict[str, int] = {}
        wishes, read_wish = [], cache(_Wish)
        while not types or lines.next_has("type"):
            name, *wish = lines.take("type", "utility", "goal", "tau")
            _require(_name(name) not in types, "a type is listed twice")
            _require(all(type(part) in (str, type(None)) for part in wish), "a wish must be text")
            types[name] = len(types)
            _within(len(types), "types")
            wishes.append(read_wish(*wish))
        self.actions: dict[str, int] = {}
        for name in lines.items("actions"):
            _require(_name(name) not in self.actions, "an action is listed twice")
            self.actions[name] = len(self.actions)
            _within(len(self.actions), "actions")
        _within(len(types) * len(self.actions), "types times actions")
        self.everything = range(len(self.actions))
        self.rows: list[tuple[int, int, Sequence[int]]] = []  # type, count, allowed actions
        self.players = listed = 0
        for rows in lines.lists("players"):
            for row in rows:
                if type(row) is not list or len(row) != 4:
                    raise _Rejected("a row of players must be [type, count, allowed, name]")
                kind, count, allowed, name = row
                if type(kind) is not str or kind not in types:
                    raise _Rejected("a player's type is not listed")
                if name is not None:
                    _name(name)
                menu: Sequence[int] = self.everything
                if allowed is not None:
                    menu = self.numbered(_list(allowed, "allowed"))
                    if len(set(menu)) != len(menu):
                        raise _Rejected("an allowed action is listed twice")
                    listed += len(menu)
                self.players += _whole(count, "count", 1)
                self.rows.append((types[kind], count, menu))
            _within(self.players, "players")
            _within(listed, "listed actions")
        _require(len({row[0] for row in self.rows}) == len(types), "a type has no players")
        self.tally = _Tally(lines, wishes, blind)
        sizes = (self.players, "player"), (len(types), "type"), (len(self.actions), "action")
        wants = [f"{json.dumps(name)} players {wishes[t].words}" for name, t in types.items()]
        if len(set(wishes)) == 1:
            wants = [f"all {wishes[0].words}"]
        sight = "impact-blind" if blind else "impact-aware"
        self.words = f"{', '.join(_plural(*size) for size in sizes)}; {sight}; {'; '.join(wants)}"
        self.kinds: list[int] = []
        self.menus: list[Container[int]] = []

    def numbered(self, names: Iterable[Any]) -> Counts:
        try:
            return tuple(map(self.actions.__getitem__, names))
        except (KeyError, TypeError):
            raise _Rejected("an action is not listed") from None

    def profile(self, names: Iterable[Any], what: str) -> list[int]:
        profile = list(self.numbered(islice(names, self.players + 1)))
        _require(len(profile) == self.players, f"{what} must have one action for each player")
        return profile

    def place(self, profile: list[int]) -> None:
        if not self.kinds:  # only now has the file shown that it is as long as its counts
            for kind, count, menu in self.rows:
                quick = menu is self.everything or len(menu) < 20
                self.kinds += [kind] * count
                self.menus += [menu if quick else frozenset(menu)] * count
        allowed = map(operator.contains, self.menus, profile)
        _require(all(allowed), "a player is at an action that it is not allowed")
        self.tally.place(Counter(zip(self.kinds, profile, strict=True)).items())

    def target(self, player: Any, name: Any) -> int:
        if type(player) is not int or not 0 <= player < self.players:
            raise _Rejected("there is no such player")
        if type(name) is not str or self.actions.get(name, -1) not in self.menus[player]:
            raise _Rejected("the move is to an action that the player is not allowed")
        return self.actions[name]


def _check_moves(lines: _Lines, claim: str) -> str:
    game = _Game(lines)
    at = game.profile(lines.items("start"), "the start")
    game.place(at)
    stated, products, cycle_from = lines.take("start_product", "products", "cycle_from")
    tally, names = game.tally, list(game.actions)
    exponents = tally.product()
    product = _confirm_product(stated, exponents, "start_product")
    _require(_flag(products, "products") or game.players > 1000, "every move must carry P")
    if claim == "cycle":
        _whole(cycle_from, "cycle_from")
    else:
        _require(cycle_from is None, "only a cycle has cycle_from")
    steps, earlier, directions = 0, None, set()
    powers: dict[int, int] = defaultdict(int)  # the product of all ratios is that of n**powers[n]
    while "player" in (move := lines.read()):
        if steps == cycle_from:
            earlier = at.copy()
        steps += 1
        player = move["player"]
        target = game.target(player, move.get("to"))
        kind, source = game.kinds[player], at[player]
        same_before, total_before = tally.counts[source][kind], tally.total[source]
        if move.get("from") != names[source]:
            raise _Rejected("the player is not at the action that it moves from")
        if move.get("utility") != (utility := tally.move(kind, source, target)):
            raise _Rejected(f"the utility is wrong; it goes from {' to '.join(utility)}")
        at[player] = target
        same_after, total_after = tally.counts[target][kind], tally.total[target]
        top, bottom = total_after * same_before, same_after * total_before
        common = gcd(top, bottom)
        ratio = f"{top // common}" if common == bottom else f"{top // common}/{bottom // common}"
        if move.get("ratio") != ratio:
            raise _Rejected(f"the ratio is wrong; it is {ratio}")
        directions.add("P" if top > bottom else "1/P" if top < bottom else None)
        powers[total_after] += 1
        powers[same_before] += 1
        powers[same_after] -= 1
        powers[total_before] -= 1
        if products:
            product = EXACT.divide_int(EXACT.multiply(product, top), bottom)
            _require(move.get("product") == str(product), "the product is not P after the move")
        if len(move) != 5 + products or steps > LIMITS["moves"]:
            _within(steps, "moves")
            raise _Rejected("the move has a key that it should not")
    lines.ahead = move
    _require(game.profile(lines.items("final"), "final") == at, "final is not where the moves lead")
    count, stated, rises = lines.take("steps", "end_product", "rises")
    _require(_whole(count, "steps") == steps, f"steps is wrong; there are {steps} moves")
    at_end = tally.product()
    _confirm_product(stated, at_end, "end_product")
    exponents.update(_prime_exponents([powers[n] for n in range(max(powers, default=0) + 1)]))
    _require(exponents == at_end, "the ratios do not multiply from start_product to end_product")
    rising = directions.pop() if len(directions) == 1 else None
    _require(rises == rising, f"rises is wrong; it is {json.dumps(rising)}")
    trend = f"{rising} rises strictly with every move" if rising else "P is not monotone"
    moves = _plural(steps, "improving move") + (f" ({trend})" if steps else "")
    if claim == "cycle":
        _require(cycle_from < steps, "the cycle has no moves")
        _require(earlier == at, "the cycle does not close")
        lead_in = f", reached after {_plural(cycle_from, 'move')}" if cycle_from else ""
        return f"improvement cycle of {_plural(steps - cycle_from, 'move')}{lead_in}; {game.words}"
    if claim == "path":
        return f"path of {moves}, with no claim about where it ends; {game.words}"
    _check_equilibrium(lines, game, at)
    return f"equilibrium after {moves}; {game.words}"


def _check_equilibrium(lines: _Lines, game: _Game, at: list[int]) -> None:
    # For each type: its menus, each with the places of the players who have it.
    groups: dict[int, list[tuple[Sequence[int], Collection[int]]]] = defaultdict(list)
    unrestricted: dict[int, set[int]] = defaultdict(set)
    first = 0
    for kind, count, menu in game.rows:
        if menu is game.everything:
            unrestricted[kind].update(at[first : first + count])
        else:
            groups[kind].append((menu, {*at[first : first + count]} if count > 1 else [at[first]]))
        first += count
    for kind, anywhere in unrestricted.items():
        groups[kind].append((game.everything, anywhere))
    for kind, own in groups.items():
        utility, offer = (cache(partial(f, kind)) for f in (game.tally.utility, game.tally.offer))
        lines.spend(game.tally.wishes[kind].bulk * sum(len(menu) for menu, _ in own))
        for menu, places in own:
            if len(places) > 1:  # the best action other than one's own is among the best two
                menu = _best_two(menu, offer)
            for place in places:
                now = utility(place)
                for action in menu:
                    if action != place and offer(action).beats(now):
                        here, there = (json.dumps(list(game.actions)[a]) for a in (place, action))
                        raise _Rejected(f"not an equilibrium: {here} to {there} is improving")


def _best_two(menu: Sequence[int], offer: Callable[[int], _Value]) -> list[int]:
    score = cache(_Value.score)
    return nlargest(2, menu, key=lambda action: score(offer(action)))


def _check_no_equilibrium(lines: _Lines, claim: str) -> str:
    game = _Game(lines)
    _within(game.players, "players without equilibrium")
    seats = [(row, menu) for row, (_, count, menu) in enumerate(game.rows) for _ in range(count)]

    def states(chosen: list[int], least: int) -> Iterator[list[int]]:
        if len(chosen) == game.players:
            yield chosen
            return
        row, menu = seats[len(chosen)]
        same_row = chosen and seats[len(chosen) - 1][0] == row
        for position in range(least if same_row else 0, len(menu)):
            yield from states([*chosen, menu[position]], position)

    count = 0
    for count, state in enumerate(states([], 0), 1):
        _within(count, "states")
        _require(lines.next_has("state"), "a state is left out")
        stated, player, name, utility = lines.take("state", "mover", "to", "utility")
        _require(game.profile(_list(stated, "state"), "a state") == state, "a state is left out")
        game.place(state)
        target = game.target(player, name)
        recomputed = game.tally.move(game.kinds[player], state[player], target)
        _require(utility == recomputed, "the utility is wrong")
    return f"no equilibrium: each of {_plural(count, 'state')} has an improving move; {game.words}"


# ---- Claims about all games within bounds ----


def _cells(
    room: int, types: int, goals: Sequence[str], cell: tuple[Any, ...] = ()
) -> Iterator[Any]:
    """Every descending list of (size, goal) pairs that extends `cell` by at most `room` players."""
    for size in range(1, room + 1 if len(cell) < types else 0):
        for goal in goals:
            if not cell or (size, goal) <= cell[-1]:
                yield (longer := (*cell, (size, goal)))
                yield from _cells(room - size, types, goals, longer)


def _check_ranking(lines: _Lines, claim: str) -> str:
    utility, goal, tau, blind = lines.take("utility", "goal", "tau", "blind")
    goals = ["max", "min"] if goal == "mixed" else [goal]
    wishes = [_Wish(utility, each, tau) for each in goals]
    tally = _Tally(lines, wishes, _flag(blind, "blind"))
    bounds = zip(
        lines.take("players", "types", "actions"), ("players", "types", "actions"), strict=True
    )
    players, types, actions = (_bound(value, f"family {what}") for value, what in bounds)
    covered, states = set(), 0
    while lines.next_has("sizes"):
        sizes, chosen = lines.take("sizes", "goals")
        sizes = [_whole(size, "a size", 1) for size in _list(sizes, "sizes")]
        _require(len(_list(chosen, "goals")) == len(sizes), "there must be one goal for each size")
        _require(all(each in goals for each in chosen), "a cell has a goal outside the claim")
        cell = tuple(zip(sizes, chosen, strict=True))
        _require(sum(sizes) <= players and len(sizes) <= types, "a cell is outside the bounds")
        _require(cell not in covered, "a cell is listed twice")
        _require(list(cell) == sorted(cell, reverse=True), "a cell is not in descending order")
        covered.add(cell)
        tally.wishes = [wishes[goals.index(each)] for each in chosen]
        states += _check_cell(lines, tally, tuple(sizes), actions)
    for cell in _cells(players, types, goals):
        _require(
            cell in covered, f"the claim is wider than its evidence: no ranks for {list(cell)}"
        )
    aim = f"each type maximises or minimises {wishes[0].formula}" if goal == "mixed" else None
    return (
        f"no improvement cycle in any game with at most {_plural(players, 'player')}, "
        f"{_plural(types, 'type')} and {_plural(actions, 'action')}, whatever actions are allowed "
        f"({_plural(states, 'state')} ranked); impact-{'blind' if blind else 'aware'}; "
        f"{aim or 'all ' + wishes[0].words}"
    )


def _check_cell(lines: _Lines, tally: _Tally, sizes: Counts, actions: int) -> int:
    """Enumerate the states by making every move, improving or not: that reaches them all."""
    ranks: dict[tuple[Counts, ...], int] = {}
    while lines.next_has("state"):
        listed, rank = lines.take("state", "rank")
        state = tuple(
            tuple([_whole(n, "a count") for n in _list(counts, "counts")])
            for counts in _list(listed, "state")
        )
        _require(state not in ranks, "a state is listed twice")
        ranks[state] = _whole(rank, "a rank")
        _within(len(ranks), "states")
    empty, kinds = (0,) * len(sizes), range(len(sizes))

    @cache
    def step(counts: Counts, kind: int, change: int) -> tuple[Counts, _Value]:
        """The counts once a player leaves or joins, and its utility before or its offer."""
        tally.place(((t, 0), n) for t, n in enumerate(counts))
        value = tally.offer(kind, 0) if change == 1 else tally.utility(kind, 0)
        return (*counts[:kind], counts[kind] + change, *counts[kind + 1 :]), value

    waiting: list[tuple[Counts, ...]] = [(sizes,)]
    reached = set(waiting)
    _require((sizes,) in ranks, f"a state is left out: {[list(sizes)]}")
    while waiting:
        state = waiting.pop()
        lines.progress(lines.number)
        lines.spend(tally.wishes[0].bulk * len(state) ** 2 * len(sizes))
        spread = [*state, empty] if len(state) < actions else [*state]
        for (x, source), (y, target) in permutations(enumerate(spread), 2):
            for kind in kinds:
                if source[kind]:
                    after = spread.copy()
                    after[x], now = step(source, kind, -1)
                    after[y], offer = step(target, kind, 1)
                    after.sort(reverse=True)
                    following = tuple(after[: len(after) - after.count(empty)])
                    if following not in reached:
                        _require(
                            following in ranks, f"a state is left out: {json.dumps(following)}"
                        )
                        reached.add(following)
                        waiting.append(following)
                    if offer.beats(now) and ranks[following] <= ranks[state]:
                        raise _Rejected(
                            f"an improving move does not raise the rank of {json.dumps(state)}"
                        )
    _require(len(reached) == len(ranks), "a ranked state is not a state of its cell")
    return len(ranks)


def _vectors(types: int, room: int) -> Iterator[Counts]:
    for first in range(room + 1):
        for rest in _vectors(types - 1, room - first) if types > 1 else [()]:
            yield (first, *rest)


def _check_potential(lines: _Lines, claim: str) -> str:
    wish = _Wish(*lines.take("utility", "goal", "tau"))
    types, load = lines.take("types", "load")
    tally = _Tally(lines, [wish] * _bound(types, "family types"), False)
    phi: dict[Counts, Fraction] = {}
    for counts in _vectors(types, _bound(load, "family players")):
        missing = f"a vector is left out: {list(counts)}"
        _require(lines.next_has("counts"), missing)
        stated, value = lines.take("counts", "phi")
        _require(tuple(_whole(n, "a count") for n in _list(stated, "counts")) == counts, missing)
        phi[counts] = _exact(value, "phi")
        _require(phi[counts].denominator == 1, "phi must be a whole number")
        _within(len(phi), "states")
    for kind in range(types):
        changes: dict[_Value, list[int]] = defaultdict(list)
        for counts, value in phi.items():
            if counts[kind]:
                lines.progress(lines.number)
                lines.spend(wish.bulk)
                tally.place(((t, 0), n) for t, n in enumerate(counts))
                without = (*counts[:kind], counts[kind] - 1, *counts[kind + 1 :])
                changes[tally.utility(kind, 0)].append(int(value) - int(phi[without]))
        for worse, better in pairwise(sorted(changes, key=_Value.score)):
            _require(
                max(changes[worse]) < min(changes[better]),
                f"the table does not rise on a move from utility {worse.text} to {better.text}",
            )
    return (
        f"no improvement cycle in which every action holds at most {_plural(load, 'player')}, in "
        f"any game with at most {_plural(types, 'type')} and any numbers of players and actions "
        f"(a potential table of {len(phi):,} entries); impact-aware; all {wish.words}"
    )


# ---- The verdict ----

CLAIMS = {
    "equilibrium": _check_moves,
    "path": _check_moves,
    "cycle": _check_moves,
    "no-equilibrium": _check_no_equilibrium,
    "ranking": _check_ranking,
    "potential": _check_potential,
}


def _check(lines: _Lines) -> str:
    _require(lines.next_has("format"), "this is not a tccert certificate")
    name, version, claim = lines.take("format", "version", "claim")
    _require(name == "tccert", "this is not a tccert certificate")
    _require(_whole(version, "the version") == 1, "unknown version; this checker reads version 1")
    _require(type(claim) is str and claim in CLAIMS, "unknown kind of claim")
    words = CLAIMS[claim](lines, claim)
    digest = lines.digest.hexdigest()
    end, stated = lines.take("end", "sha256")
    _require(end == claim, "the last line closes another claim")
    _require(stated == digest, "the digest is wrong: a line was changed")
    _require(not lines.stream.read(1), "there is more after the last line")
    return words


def verify(path: Any, progress: Callable[[int], None] = lambda line: None) -> tuple[bool, str]:
    """(True, the claim that was established) or (False, the place and the reason)."""
    lines, collecting = None, gc.isenabled()
    gc.disable()  # it would rescan millions of live objects, many times over
    try:
        with open(path, "rb") as file:
            lines = _Lines(file, progress)
            return True, _check(lines)
    except _Rejected as rejection:
        reason = str(rejection)
    except (OSError, EOFError, zlib.error) as error:
        reason = f"the file cannot be read ({getattr(error, 'strerror', None) or 'damaged gzip'})"
    except MemoryError:
        reason = "there is not enough memory to check it"
    finally:
        if collecting:
            gc.enable()
    if lines is None:
        return False, reason
    return False, f"line {max(1, lines.number - (lines.ahead is not None))}: {reason}"


def _main(paths: list[str]) -> int:
    if not paths or any(path.startswith("-") for path in paths):
        print("usage: python checker.py CERT...  (for --game, use tccert check)", file=sys.stderr)
        return 0 if paths in (["-h"], ["--help"]) else 2
    status = 0
    for path in paths:
        verified, words = verify(path)
        status = status if verified else 1
        print(f"{'VERIFIED' if verified else 'REJECTED'} {ascii(path)[1:-1]}: {words}", flush=True)
    return status


if __name__ == "__main__":
    if hasattr(signal, "SIGPIPE"):
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    try:
        sys.exit(_main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
