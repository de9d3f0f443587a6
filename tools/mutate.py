"""Mutation testing of the checker:  python tools/mutate.py

Each mutant changes one thing in checker.py, and is killed if tests/checker then fails. Deleting a
check is the mutation that matters most here, and the usual tools do not make it, hence this one.
Survivors that were read and found harmless are listed, with why, in harmless_mutants.txt. Needs fork.
"""

import ast
import copy
import os
import resource
import signal
import sys
import tempfile
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
SOURCE = ROOT / "tccert" / "checker.py"
SWAPS = {
    ast.Lt: [ast.LtE, ast.Gt],
    ast.LtE: [ast.Lt, ast.GtE],
    ast.Gt: [ast.GtE, ast.Lt],
    ast.GtE: [ast.Gt, ast.LtE],
    ast.Eq: [ast.NotEq, ast.LtE, ast.GtE],
    ast.NotEq: [ast.Eq, ast.Lt, ast.Gt],
    ast.Is: [ast.IsNot],
    ast.IsNot: [ast.Is],
    ast.In: [ast.NotIn],
    ast.NotIn: [ast.In],
    ast.Add: [ast.Sub],
    ast.Sub: [ast.Add],
    ast.Mult: [ast.Add],
    ast.FloorDiv: [ast.Mult],
    ast.Pow: [ast.Mult],
    ast.And: [ast.Or],
    ast.Or: [ast.And],
}
TWINS = {"min": "max", "max": "min", "all": "any", "any": "all"}


def changed(node, **fields):
    twin = copy.copy(node)
    vars(twin).update(fields)
    return twin


def replacements(node):
    match node:
        case ast.Expr(ast.Call()) | ast.Raise() | ast.AugAssign() | ast.Continue():
            yield ast.Pass()
        case ast.Assign([ast.Subscript()]):
            yield ast.Pass()
        case ast.If() | ast.IfExp():
            yield from (changed(node, test=ast.Constant(value)) for value in (True, False))
        case ast.For():
            yield changed(node, body=[*node.body, ast.Break()])
        case ast.Compare(ops=ops):
            for at, op in enumerate(ops):
                for other in SWAPS[type(op)]:
                    yield changed(node, ops=[*ops[:at], other(), *ops[at + 1 :]])
        case ast.BoolOp(values=values):
            yield from values
        case ast.UnaryOp(operand=operand):
            yield operand
        case ast.Constant(bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(int(value)):
            yield from (ast.Constant(value + step) for step in (1, -1))
        case ast.Name(name, ast.Load()) if name in TWINS:
            yield ast.Name(TWINS[name], ast.Load())
    if isinstance(node, ast.BinOp | ast.BoolOp | ast.AugAssign):
        yield from (changed(node, op=other()) for other in SWAPS.get(type(node.op), []))


def sites(node, statement=None):
    """Every node inside a function, with its holder and the statement that it is part of."""
    for field, value in ast.iter_fields(node):
        if field in ("annotation", "returns"):
            continue
        for at, child in enumerate(value) if isinstance(value, list) else [(field, value)]:
            if isinstance(child, ast.AST):
                inside = statement or isinstance(child, ast.FunctionDef)
                own = child if inside and isinstance(child, ast.stmt) else statement
                if own:
                    yield (value if isinstance(value, list) else vars(node)), at, own
                yield from sites(child, own)


def first_line(node):
    return ast.unparse(node).splitlines()[0]


def mutants(tree):
    """Changes the tree in place for as long as each mutant is in hand."""
    for holder, at, statement in list(sites(tree)):
        original, where = holder[at], first_line(statement)[:60]
        for replacement in replacements(original):
            holder[at] = replacement
            shown = (
                "stop after one turn" if isinstance(original, ast.For) else first_line(replacement)
            )
            yield original.lineno, f"{where} :: {first_line(original)[:60]} -> {shown[:60]}"
        holder[at] = original


class Trial:
    """A pytest plugin that collects once, then runs the tests in a fork for each mutant."""

    def __init__(self, tree):
        self.tree, self.survivors, self.count = tree, [], 0

    def passes(self, session, module):
        with tempfile.TemporaryDirectory() as folder:
            if (child := os.fork()) == 0:
                failed = 255
                try:
                    signal.alarm(120)
                    resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))
                    session.config._tmp_path_factory._basetemp = Path(folder)
                    exec(
                        compile(ast.fix_missing_locations(self.tree), "mutant", "exec"),
                        vars(module),
                    )
                    failed = self.first_failure(session.items, Path(folder))
                finally:
                    os._exit(failed)
            if os.waitpid(child, 0)[1] == 0:
                return True
            if (note := Path(folder, "killer")).exists():  # it is likely to kill the next one too
                session.items.insert(0, session.items.pop(int(note.read_text())))
            return False

    def first_failure(self, items, folder):
        from _pytest.runner import runtestprotocol

        for number, item in enumerate(items):
            following = items[number + 1] if number + 1 < len(items) else None
            if any(report.failed for report in runtestprotocol(item, False, following)):
                (folder / "killer").write_text(str(number))
                return 1
        return 0

    def pytest_runtestloop(self, session):
        module = sys.modules["tccert.checker"]
        session.items.sort(
            key=lambda item: "brute_force" in item.nodeid or "arithmetic" in item.nodeid
        )
        if session.testsfailed or not self.passes(session, module):
            pytest.exit("the tests fail without any mutation")
        for line, description in mutants(self.tree):
            self.count += 1
            if self.passes(session, module):
                self.survivors.append((line, description))
                print(f"survived, line {line}: {description}", flush=True)
        return True


def main():
    trial = Trial(ast.parse(SOURCE.read_text()))
    options = ["-s", "--tb=no", "-p", "no:cacheprovider", "-p", "no:hypothesispytest"]
    if pytest.main([str(ROOT / "tests" / "checker"), *options], plugins=[trial]):
        sys.exit(2)
    harmless = (ROOT / "tools" / "harmless_mutants.txt").read_text().splitlines()
    unread = [(line, words) for line, words in trial.survivors if words not in harmless]
    killed = trial.count - len(trial.survivors)
    print(
        f"\n{killed} of {trial.count} mutants killed; {len(unread)} survivors not known to be harmless"
    )
    for line, words in unread:
        print(f"line {line}: {words}")
    sys.exit(bool(unread))


if __name__ == "__main__":
    main()
