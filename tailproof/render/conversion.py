"""What to say of a certificate whose quotes were converted from American ones."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:  # A plain check loads none of the engines' types.
    from tailproof._exact.certificate import Json


def is_converted(problem: "Json") -> bool:
    """Whether a certificate's problem says that its quotes come from American options."""
    return bool(problem.get("labels", {}).get("exercise") == "american")


def conversion_note(problem: "Json") -> str | None:
    if not is_converted(problem):
        return None
    return (
        "The certificate holds the European bounds that American quotes imply, not those quotes. "
        "For the real market it gives an outer bound, and its distributions prove nothing."
    )
