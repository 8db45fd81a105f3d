"""The description of a check."""

from tailproof.api.check import CheckResult
from tailproof.render.description import Description


def describe(result: CheckResult) -> Description:
    first, *rest = result.message.split("\n")
    data: dict[str, object] = {
        "valid": result.valid,
        "message": result.message,
        "rule": result.rule,
        "refused": result.refused,
    }
    if result.comparisons:
        from tailproof.render.check.against import against_data

        data["against"] = against_data(result.comparisons)
    verdict = "REFUSED" if result.refused else "INVALID"
    return Description(
        title="Certificate check",
        tone="no" if not result.valid else "caution" if result.caveats else "yes",
        headline=f"VALID: {first}" if result.valid else f"{verdict} [{result.rule}]: {first}",
        caveats=result.caveats,
        notes=rest,
        data=data,
        certificate=None,
    )
