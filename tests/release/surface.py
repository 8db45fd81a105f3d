"""Observe what tailproof offers, as JSON data, through its public surface alone."""

import contextlib
import dataclasses
import importlib
import inspect
import io
import json
import re
import shlex
import shutil
from pathlib import Path

from tailproof.__main__ import main

HERE = Path(__file__).parent
MODULES = ["tailproof", "tailproof.strategies"]
COMMANDS = [
    *("audit", "bound", "check", "crosscheck", "export", "feasibility", "frontier", "fuzz"),
    *("golden", "inspect", "scenario", "study"),
]

TWO_PUTS = "two_puts.csv --forward 100 --discount 1"
ARBITRAGE = "arbitrage.csv --forward 100 --discount 1"
MARKET = "--threshold 0.9 --forward 5000 --rate 4%"
STUDY = "panel.csv --rate 4% --horizons short --min-strikes 8 --threshold 0.9 --draws 40 --jobs 1"

# Each runs in a folder that holds the files of inputs/ and stored/.
COMMAND_LINES = [
    f"frontier {TWO_PUTS} --threshold 0.9 --gains --json",
    f"frontier {TWO_PUTS} --threshold 0.9 --support-cap 2 --engine simplex --json",
    f"frontier {ARBITRAGE} --threshold 0.9 --json",
    f"frontier {ARBITRAGE} --threshold 0.9 --budget min --json",
    f"frontier chain.csv {MARKET} --json",
    f"frontier chain.csv {MARKET} --quotes local8 --budget 5e-5 --json",
    "frontier chain.csv --threshold 0.9 --json",
    "frontier absent.csv --threshold 0.9",
    f"frontier {TWO_PUTS}",
    f"bound {TWO_PUTS} --threshold 0.9 --digital 1 --put -10 --json",
    f"bound {ARBITRAGE} --threshold 0.9 --digital 1 --json",
    f"scenario {TWO_PUTS} --threshold 0.9 --probability 20% --depth 10% --json",
    f"scenario {TWO_PUTS} --threshold 0.9 --probability 50% --depth 8% --json",
    f"feasibility {TWO_PUTS} --json",
    f"feasibility {ARBITRAGE} --json",
    f"export {TWO_PUTS} --threshold 0.9 --put 1 --format lp",
    "inspect chain.csv --json",
    "check certificate.json --json",
    "check certificate.json --against chain.csv --forward 5000 --json",
    "check certificate.json --against chain.csv --forward 5010 --json",
    "check forged.json --json",
    "check evidence.json --json",
    "check absent.json",
    f"audit claims.csv --chain chain.csv {MARKET} --json",
    f"audit {TWO_PUTS} --threshold 0.9 --claim 'probability lower=1/80 upper=47/80' --json",
    f"crosscheck {TWO_PUTS} --threshold 0.9 --json",
    "golden certificate.json evidence.json --json",
    "golden forged.json --json",
    "fuzz --examples 2 --kind locked --json",
    "fuzz --replay finding.json --target wrong_solver.py:solve --json",
    f"study {STUDY} --output again --json",
    "study --check study --json",
]


def lay_out(folder):
    for name in ("inputs", "stored"):
        shutil.copytree(HERE / name, folder, dirs_exist_ok=True)


def run(line):
    """The exit code and the standard output of `python -m tailproof LINE`."""
    printed = io.StringIO()
    with contextlib.redirect_stdout(printed):
        code = main(shlex.split(line))
    return code, printed.getvalue()


def outcome(line):
    code, printed = run(line)
    return {"exit": code, "json": json.loads(printed) if "--json" in line else None}


def help_words(command):
    """Each word of a command's help, which holds its flags and their choices."""
    return set(re.findall(r"[\w-]+", run(f"{command} --help")[1]))


def flags(command):
    """Each flag in a command's usage, and each choice that it lists."""
    usage = run(f"{command} --help")[1].split("\n\n")[0]
    choices = ",".join(re.findall(r"\{(.*?)\}", usage)).split(",")
    return sorted({*re.findall(r"--[\w-]+", usage), *choices} - {""})


def parameters(function):
    """The parameters by name: where each may stand, and its default if that is plain data."""
    found = {}
    for place, (name, parameter) in enumerate(inspect.signature(function).parameters.items()):
        found[name] = {"required": parameter.default is parameter.empty}
        if parameter.kind is parameter.POSITIONAL_OR_KEYWORD:
            found[name]["position"] = place
        if parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
            found[name] = {"gathers": parameter.kind.name}
        if isinstance(parameter.default, str | int | float | None):
            found[name]["default"] = parameter.default
    return found


def describe(thing):
    """A function's parameters, a class's members, or a constant's items."""
    if inspect.isclass(thing):
        fields = dataclasses.fields(thing) if dataclasses.is_dataclass(thing) else ()
        names = {*dir(thing), *(field.name for field in fields)}
        names -= {*dir(Exception), *dir(tuple)}
        members = {name: getattr(thing, name, None) for name in names if name[0] != "_"}
        return {
            "bases": {base.__name__: {} for base in thing.__mro__},
            "members": {
                name: describe(member) if inspect.isfunction(member) else {}
                for name, member in members.items()
            },
        }
    if callable(thing):
        return {"parameters": parameters(thing)}
    return {"items": {item: {} for item in thing}}


def names():
    """Every public name, described."""
    found = {}
    for module in map(importlib.import_module, MODULES):
        for name in module.__all__:
            thing = getattr(module, name)
            found[f"{module.__name__}.{name}"] = {} if inspect.ismodule(thing) else describe(thing)
    # Users call these two themselves; results are made only by tailproof.
    for name in ("CrossSection", "Quote"):
        maker = getattr(importlib.import_module("tailproof"), name)
        found[f"tailproof.{name}"]["parameters"] = parameters(maker)
    plugin = importlib.import_module("tailproof.pytest_plugin")
    found["tailproof_case"] = describe(plugin.GoldenCase)
    return found


# Each is evaluated after SETUP, and its repr is recorded.
SETUP = """
import tailproof
section = tailproof.CrossSection([("put", "80", "1", "2"), ("put", 100, 6, 7.0)], forward="100")
broken = tailproof.CrossSection([("put", 80, 3, 4), ("put", 100, 1, 2)], 100, 1)
chain = tailproof.read_chain("chain.csv", forward=5000, rate="4%", min_volume=1, days=44)
region = tailproof.frontier(section, "0.9")
bound = tailproof.bound(region, digital=1, put=-10)
[audit] = tailproof.audit("claims.csv", "chain.csv", threshold=0.9, forward=5000, rate="4%")
"""
EXPRESSIONS = [
    "region.status, region.vertices, region.system_vertices, region.benchmark",
    "region.probability_range, region.loss_range, region.depth_range",
    "region.contains('1/4', '0.02'), region.loss_range_at('20%'), region.depth_range_at('20%')",
    "region.area().interval(), region.area_ratio().interval(12)",
    "[(arc.start, arc.end, arc.alpha, arc.beta) for arc in region.depth_arcs]",
    "region.certificate['format'], region.certificate['claim']['vertices']",
    "bound.lower, bound.upper, bound.upper_hedge.cost",
    "tailproof.scenario(region, probability='50%', depth='8%').verdict",
    "tailproof.frontier(broken, 0.9).status, tailproof.frontier(broken, 0.9, budget='min').budget",
    "tailproof.feasibility(section).interior_margin, tailproof.feasibility(broken).least_slack",
    "len(chain.quotes), chain.forward, chain.discount",
    "tailproof.frontier(tailproof.select(chain, 'pair', threshold=0.9), 0.9).vertices",
    "[tailproof.check(file).valid for file in ('certificate.json', 'evidence.json')]",
    "tailproof.check('forged.json').rule, bool(tailproof.check({}))",
    "audit.passed, [(finding.verdict, finding.exact) for finding in audit.findings]",
]


def values():
    scope = {}
    exec(SETUP, scope)
    return {expression: repr(eval(expression, scope)) for expression in EXPRESSIONS}
