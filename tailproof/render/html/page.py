"""Filling templates. Every value is escaped, unless it is markup that this package made."""

from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from tailproof import __version__
from tailproof.plain_text import counted, plain


def render(template: str, **values: object) -> str:
    """Fill a template from the `templates` folder.

    A page extends "base.html", and may import the macros of "parts.html".
    """
    return _environment().get_template(template).render(values)


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader(__package__),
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
