"""Filling templates. Every value is escaped, unless it is markup that this package made."""

from functools import cache

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from tailproof import __version__
from tailproof.cli.output import plain
from tailproof.wording import counted

Row = tuple[str, ...]
"""Of a table, or of a list of facts."""


def render(template: str, *, package: str = __package__, **values: object) -> str:
    """Fill a template from the `templates` folder of this package, or of the one named.

    A page extends "base.html", and may import the macros of "parts.html".
    """
    return _environment(package).get_template(template).render(values)


@cache
def _environment(package: str) -> Environment:
    environment = Environment(
        loader=ChoiceLoader([PackageLoader(package), PackageLoader(__package__)]),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=_visible,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.globals.update(version=__version__, counted=counted)
    return environment


def _visible(value: object) -> object:
    """Spell out control characters, with which a label could reorder or hide its neighbours."""
    return plain(value) if isinstance(value, str) and not isinstance(value, Markup) else value
