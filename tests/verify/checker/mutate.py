"""Mutation testing of the checker: `python -m tests.verify.checker.mutate`, on a POSIX system.

Each mutant is one change to the syntax tree, compiled in memory in a forked process with a time-out
and a memory limit. No file is changed. The exit code is 1 if a mutant survives that survivors.txt
does not explain, or if that file explains one that no longer survives.
"""

import ast
import os
import resource
import signal
import sys
from collections import Counter
from pathlib import Path

import pytest
from _pytest.runner import runtestprotocol

from tailproof._verify import checker

HERE = Path(__file__).parent
SECONDS, BYTES = 20, 2 * 10**9
LEFT_OUT = "test_the_script"  # These run the file on disk, which holds no mutation.
OPERATORS = {
    ast.Add: [ast.Sub],
    ast.Sub: [ast.Add],
    ast.Mult: [ast.Add, ast.FloorDiv],
    ast.Div: [ast.Mult],
    ast.FloorDiv: [ast.Mult],
    ast.Pow: [ast.Mult],
    ast.BitAnd: [ast.BitOr],
    ast.And: [ast.Or],
    ast.Or: [ast.And],
    ast.Lt: [ast.LtE, ast.GtE],
    ast.LtE: [ast.Lt, ast.Gt],
    ast.Gt: [ast.GtE, ast.LtE],
    ast.GtE: [ast.Gt, ast.Lt],
    ast.Eq: [ast.NotEq, ast.LtE, ast.GtE],
    ast.NotEq: [ast.Eq, ast.Lt, ast.Gt],
    ast.Is: [ast.IsNot],
    ast.IsNot: [ast.Is],
    ast.In: [ast.NotIn],
    ast.NotIn: [ast.In],
}
NAMES = {"min": "max", "max": "min", "any": "all", "all": "any", "ZERO": "ONE", "ONE": "ZERO"}
NAMES |= {"Refused": "Rejected", "Rejected": "Refused", "abs": "int", "sorted": "list"}


def variants(node):
    """The nodes that may stand in for this one."""

    def but(**changes):
        return type(node)(**dict(ast.iter_fields(node)) | changes)

    match node:
        case ast.BinOp() | ast.AugAssign() | ast.BoolOp():
            yield from (but(op=other()) for other in OPERATORS.get(type(node.op), []))
            if isinstance(node, ast.BoolOp):
                for i in range(len(node.values)):
                    rest = node.values[:i] + node.values[i + 1 :]
                    yield but(values=rest) if rest[1:] else rest[0]
        case ast.Compare(ops=ops):
            for i, op in enumerate(ops):
                yield from (but(ops=[*ops[:i], x(), *ops[i + 1 :]]) for x in OPERATORS[type(op)])
        case ast.UnaryOp():
            yield node.operand
        case ast.IfExp():
            yield from (node.body, node.orelse)
        case ast.Constant(value=bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(value=int(value)):
            yield from (ast.Constant(value + 1), ast.Constant(value - 1))
        case ast.Name(id=name) if name in NAMES and isinstance(node.ctx, ast.Load):
            yield but(id=NAMES[name])
        case ast.Raise() | ast.Expr(value=ast.Call()):
            yield ast.Pass()


def mutations(node, scope="module", context=None):
    """Change the tree in place, yield the change's name, and put the tree back."""
    for field, value in ast.iter_fields(node):
        if field in ("annotation", "returns"):
            continue
        holder = value if isinstance(value, list) else vars(node)
        for key, child in enumerate(value) if holder is value else [(field, value)]:
            if not isinstance(child, ast.AST):
                continue
            around = context if isinstance(child, ast.Constant | ast.Name) and context else child
            before = ast.unparse(around) if (others := list(variants(child))) else ""
            for other in others:
                holder[key] = other
                yield f"{scope}: {before} => {ast.unparse(other if around is child else around)}"
            holder[key] = child
            inner = child.name if isinstance(child, ast.FunctionDef) else scope
            small = isinstance(child, ast.expr | ast.keyword | ast.Assign | ast.Return)
            yield from mutations(child, inner, child if small else None)


def first_failure(items):
    for index, item in enumerate(items):
        if any(report.failed for report in runtestprotocol(item, log=False)):
            return index
    return None


def killed(tree, items):
    """Whether a test fails, or the limits end the run. The test then moves to the front."""
    reading, writing = os.pipe()
    if not (child := os.fork()):
        try:
            signal.alarm(SECONDS)
            resource.setrlimit(resource.RLIMIT_AS, (BYTES, BYTES))
            exec(compile(ast.unparse(tree), "mutant", "exec"), vars(checker))
            os.write(writing, str(first_failure(items)).encode())
        finally:
            os._exit(0)
    os.close(writing)
    with os.fdopen(reading) as pipe:
        answer = pipe.read()
    os.waitpid(child, 0)
    if answer.isdigit():
        items.insert(0, items.pop(int(answer)))
    return answer != "None"


class Campaign:
    """A pytest plugin, so that the tests are collected only once."""

    def __init__(self):
        self.count, self.survivors = 0, []

    def pytest_runtestloop(self, session):
        items, tree = list(session.items), ast.parse(Path(checker.__file__).read_text())
        if session.testsfailed or first_failure(items) is not None or killed(tree, items):
            pytest.exit("the tests must pass with no mutation", 2)
        for name in mutations(tree):
            self.count += 1
            if not killed(tree, items):
                self.survivors.append(name)
        return True


def explained():
    """The kind of each survivor. A [kind] heads its lines, and a # line gives their reason."""
    kinds, kind = {}, None
    for line in (HERE / "survivors.txt").read_text().splitlines():
        if line.startswith("["):
            kind = line.strip("[]")
        elif line and not line.startswith("#"):
            kinds[line] = kind
    return kinds


def main():
    campaign = Campaign()
    options = ["-qq", "--tb=no", "-p", "no:cacheprovider", "-k", f"not {LEFT_OUT}"]
    if code := pytest.main([str(HERE), *options], plugins=[campaign]):
        return code
    kinds, survivors = explained(), campaign.survivors
    print(f"{campaign.count} mutants, {campaign.count - len(survivors)} killed")
    for kind, count in Counter(kinds.get(name, "unexplained") for name in survivors).items():
        print(f"{count} survived: {kind}")
    news = [f"UNEXPLAINED {name}" for name in survivors if name not in kinds]
    news += [f"STALE {name}" for name in kinds if name not in survivors]
    print(*news, sep="\n")
    return int(bool(news))


if __name__ == "__main__":
    sys.exit(main())
