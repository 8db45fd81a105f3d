"""Caveats as the labels of a certificate, and back again."""

from collections.abc import Iterable, Mapping

from tailproof._exact.quotes import Caveat

_LABEL = "caveat:"


def as_labels(caveats: Iterable[Caveat]) -> dict[str, str]:
    """The labels under which a certificate carries these: one to each code."""
    messages: dict[str, list[str]] = {}
    for caveat in caveats:
        messages.setdefault(_LABEL + caveat.code, []).append(caveat.message)
    return {label: "\n".join(texts) for label, texts in messages.items()}


def from_labels(labels: Mapping[str, str]) -> tuple[Caveat, ...]:
    """The caveats that a certificate's author declared. Nothing proves that there are no others."""
    return tuple(
        Caveat(label.removeprefix(_LABEL), message)
        for label, text in labels.items()
        if label.startswith(_LABEL)
        for message in text.split("\n")
    )
