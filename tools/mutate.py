"""Mutation testing of the checker:  python tools/mutate.py [LINE...]

Each mutant changes one thing in checker.py, and is killed if tests/checker then fails. Deleting a
check is the mutation that matters most here, and the usual tools do not make it, hence this one.
Survivors that were read and found harmless are listed, with why, in harmless_mutants.txt.
It needs fork.
"""

import ast
import copy
import os
import resource
import signal
import sys
import tempfile
from itertools import islice
from pathlib import Path

import pytest
from _pytest.runner import runtestprotocol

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


def killer(tree, tests):
    """In a fork, the first test that fails with this checker, or None."""
    with tempfile.TemporaryDirectory() as folder:
        note = Path(folder, "running")
        if (child := os.fork()) == 0:
            try:
                signal.alarm(90)
                resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))
                os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
                tempfile.tempdir = folder
                with note.open("wb", buffering=0) as log:
                    code = compile(ast.fix_missing_locations(tree), "mutant", "exec")
                    exec(code, vars(sys.modules["tccert.checker"]))  # noqa: S102
                    for test, following in zip(tests, [*tests[1:], None], strict=True):
                        log.write(b".")
                        if any(report.failed for report in runtestprotocol(test, False, following)):
                            os._exit(1)
                os._exit(0)
            finally:
                os._exit(1)
        failed = os.waitpid(child, 0)[1]
        return tests[max(0, note.stat().st_size - 1)] if failed else None


class Trial:
    """A pytest plugin that collects the tests once, and shares the mutants among the cores."""

    def __init__(self, log):
        self.log = log

    def pytest_runtestloop(self, session):
        tree, cores = ast.parse(SOURCE.read_text()), os.cpu_count()
        tests = sorted(session.items, key=lambda test: "brute_force" in test.nodeid)
        if session.testsfailed or killer(tree, tests):
            pytest.exit("the tests fail without any mutation")
        for core in range(cores):
            if os.fork() == 0:
                for line, description in islice(mutants(tree), core, None, cores):
                    if sys.argv[1:] and str(line) not in sys.argv[1:]:
                        continue
                    if test := killer(tree, tests):  # it is likely to kill the next one too
                        tests.insert(0, tests.pop(tests.index(test)))
                    with self.log.open("a") as log:
                        print("killed" if test else "survived", line, description, file=log)
                os._exit(0)
        if any([os.wait()[1] for _ in range(cores)]):  # noqa: C419 (wait for all of them)
            pytest.exit("a worker failed")
        return True


def main():
    with tempfile.NamedTemporaryFile("r", prefix="tccert-mutants-") as log:
        options = ["-s", "--tb=no", "-p", "no:cacheprovider", "-p", "no:hypothesispytest"]
        if pytest.main([str(ROOT / "tests" / "checker"), *options], [Trial(Path(log.name))]):
            sys.exit(2)
        results = [row.split(" ", 2) for row in log.read().splitlines()]
    harmless = (ROOT / "tools" / "harmless_mutants.txt").read_text().splitlines()
    survivors = sorted((int(line), words) for fate, line, words in results if fate == "survived")
    unread = [f"line {line}: {words}" for line, words in survivors if words not in harmless]
    print(f"\n{len(results) - len(survivors)} of {len(results)} mutants killed")
    print(f"{len(unread)} survivors are not known to be harmless", *unread, sep="\n")
    sys.exit(bool(unread))


if __name__ == "__main__":
    main()
