"""The one family of exceptions that tailproof raises."""


class TailproofError(Exception):
    """Base of every error that tailproof raises on purpose."""


class InputError(TailproofError, ValueError):
    """The input cannot be used. The message names the cause, the place and the remedy."""


class InternalError(TailproofError):
    """tailproof is at fault: an engine's answer failed the checker, or two engines disagreed."""


def missing_extra(feature: str, extra: str, note: str = "") -> InputError:
    """The one-line remedy for a feature whose optional dependency is not installed."""
    return InputError(
        f"{feature} needs the '{extra}' extra: where tailproof is installed, "
        f'run pip install "tailproof[{extra}]"{note}'
    )
