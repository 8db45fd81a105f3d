"""The syntax of JSON values."""

import json
import re
from fractions import Fraction


class Broken(Exception):
    """Its argument is the rule."""


def need(holds, rule="format"):
    if not holds:
        raise Broken(rule)


def parse(text):
    try:
        return json.loads(
            text, object_pairs_hook=once, parse_int=bare, parse_float=bare, parse_constant=bare
        )
    except ValueError:
        raise Broken("format") from None


def bare(text):
    need(re.fullmatch(r"-?[0-9]{1,9}", text))
    return int(text)


def once(pairs):
    need(len(dict(pairs)) == len(pairs))
    return dict(pairs)


def keyed(value, required, optional=""):
    need(type(value) is dict)
    need(set(required.split()) <= set(value) <= set(f"{required} {optional}".split()))
    return value


def listed(value, *lengths):
    need(type(value) is list and (not lengths or len(value) in lengths))
    return value


def word(value, choices):
    need(value in choices.split())
    return value


def kind_of(value, choices):
    need(type(value) is dict)
    return word(value.get("kind"), choices)


def integer(value):
    need(type(value) is int)
    return value


def entry(items, index, rule):
    need(0 <= integer(index) < len(items), rule)
    return items[index]


def counted(value, length, rule="claim.evidence"):
    need(len(listed(value)) == length, rule)
    return value


def number(value):
    need(type(value) is str and re.fullmatch(r"-?[0-9]+(\.[0-9]+|/[1-9][0-9]*)?", value))
    need(len(value) <= 4000, "limit")  # Python itself reads little more.
    return Fraction(value)


def numbers(value, length):
    return tuple(map(number, listed(value, length)))


def pair(value):
    return numbers(value, 2)


def pairs(value):
    return list(map(pair, listed(value)))
