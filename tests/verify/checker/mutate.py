"""Mutation testing of the checker: `python -m tests.verify.checker.mutate`, on a POSIX system.

Any arguments name the functions or classes to mutate, and "module" stands for the constants.

Each mutant is one change to the syntax tree, compiled in memory in a forked process with a time-out
and a memory limit. No file is changed. The exit code is 1 if a mutant survives that survivors.txt
does not explain, or if that file explains one that no longer survives.
"""

import __future__

import ast
import os
import resource
import signal
import sys
import time
from collections import Counter, defaultdict
from pathlib import Path

import pytest
from _pytest.runner import runtestprotocol

from tailproof._verify import checker

HERE = Path(__file__).parent
SECONDS, BYTES = 30, 2 * 10**9
# The first run the file on disk, which holds no mutation. The second are slow.
LEFT_OUT = "test_the_script", "test_both_"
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


def is_label(node):
    """A word, or a constant that names an end or a side."""
    if isinstance(node, ast.Name):
        return node.id in ("LOWER", "UPPER", "JUST_ABOVE", "NOT_AUDITED")
    return isinstance(node, ast.Constant) and isinstance(node.value, str)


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
                others = OPERATORS[type(op)]
                if isinstance(op, ast.Eq | ast.NotEq) and is_label(node.comparators[i]):
                    others = others[:1]  # The opposite alone, since labels have no order.
                yield from (but(ops=[*ops[:i], other(), *ops[i + 1 :]]) for other in others)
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


def is_no_rule(node):
    """An estimate of work is no part of a proof, and zip's `strict` only guards against a slip."""
    if isinstance(node, ast.keyword):
        return node.arg in ("strict", "longest")
    if isinstance(node, ast.Assign):
        return ast.unparse(node).startswith("longest")
    return isinstance(node, ast.Expr) and ast.unparse(node).partition("(")[0].endswith(".charge")


def mutations(node, scope="module", context=None):
    """Change the tree in place, yield the change's name, and put the tree back."""
    for field, value in ast.iter_fields(node):
        if field in ("annotation", "returns"):
            continue
        holder = value if isinstance(value, list) else vars(node)
        for key, child in enumerate(value) if holder is value else [(field, value)]:
            if not isinstance(child, ast.AST) or is_no_rule(child):
                continue
            around = context if isinstance(child, ast.Constant | ast.Name) and context else child
            before = ast.unparse(around) if (others := list(variants(child))) else ""
            for other in others:
                holder[key] = other
                yield f"{scope}: {before} => {ast.unparse(other if around is child else around)}"
            holder[key] = child
            inner = child.name if isinstance(child, ast.FunctionDef) else scope
            small = isinstance(child, ast.expr | ast.keyword | ast.Assign | ast.Return)
            named_by = child if small else None
            if isinstance(child, ast.UnaryOp | ast.Slice) and context:
                named_by = context  # "-1" alone would name many places.
            yield from mutations(child, inner, named_by)


def first_failure(items):
    for index, item in enumerate(items):
        if any(report.failed for report in runtestprotocol(item, log=False)):
            return index
    return None


def killed(source, items):
    """Whether a test fails, or the limits end the run. The test then moves to the front."""
    code = compile(source, "mutant", "exec", flags=__future__.annotations.compiler_flag)
    reading, writing = os.pipe()
    if not (child := os.fork()):
        try:
            # Processor time, so that a busy machine kills no mutant.
            signal.setitimer(signal.ITIMER_PROF, SECONDS)
            resource.setrlimit(resource.RLIMIT_AS, (BYTES, BYTES))
            exec(code, vars(checker))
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


def callers(items):
    """The tests that reach each function or class of the checker, the quickest first."""
    reached, seconds = defaultdict(set), {}
    for item in items:

        def note(frame, event, _, item=item):
            if frame.f_code.co_filename == checker.__file__:
                reached[frame.f_code.co_qualname.partition(".")[0]].add(item)

        start = time.process_time()
        sys.settrace(note)
        failure = first_failure([item])
        sys.settrace(None)
        seconds[item] = time.process_time() - start
        if failure is not None:
            pytest.exit("the tests must pass with no mutation", 2)
    return {name: sorted(tests, key=seconds.get) for name, tests in reached.items()}


def stands_alone(node):
    """Whether this definition can be replaced without running the rest of the file again."""
    return isinstance(node, ast.FunctionDef) or (isinstance(node, ast.ClassDef) and not node.bases)


class Campaign:
    """A pytest plugin, so that the tests are collected only once."""

    def __init__(self, names):
        self.names, self.count, self.survivors = names, 0, []

    def pytest_runtestloop(self, session):
        everything, tree = list(session.items), ast.parse(Path(checker.__file__).read_text())
        if session.testsfailed:
            pytest.exit("the tests cannot be collected", 2)
        tests_of = callers(everything)
        [provers] = (node for node in tree.body if ast.unparse(node).startswith("PROVERS"))
        if killed(ast.unparse(tree), everything):
            pytest.exit("the checker fails its tests when it is loaded as a mutant would be", 2)
        for node in tree.body:
            name = getattr(node, "name", "module")
            if self.names and name not in self.names:
                continue
            alone = stands_alone(node)
            items = tests_of.get(name, []) if alone else everything
            rerun = ast.Module([node, provers], []) if alone else tree
            for mutation in mutations(ast.Module([node], [])):
                self.count += 1
                if not killed(ast.unparse(rerun), items):
                    self.survivors.append(mutation)
                    print(f"survived {mutation}", flush=True)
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
    campaign = Campaign(sys.argv[1:])
    options = [
        "-qq",
        "--tb=no",
        "-p",
        "no:cacheprovider",
        "-k",
        " and ".join(f"not {name}" for name in LEFT_OUT),
    ]
    if code := pytest.main([str(HERE), *options], plugins=[campaign]):
        return code
    kinds, survivors = explained(), campaign.survivors
    print(f"{campaign.count} mutants, {campaign.count - len(survivors)} killed")
    for kind, count in Counter(kinds.get(name, "unexplained") for name in survivors).items():
        print(f"{count} survived: {kind}")
    news = [f"UNEXPLAINED {name}" for name in survivors if name not in kinds]
    news += [f"STALE {name}" for name in kinds if name not in survivors and not campaign.names]
    print(*news, sep="\n")
    return int(bool(news))


if __name__ == "__main__":
    sys.exit(main())
