"""The regions of the quote sets that lie inside a given one."""

from dataclasses import replace

from tailproof._exact.evidence import Progress, quiet
from tailproof._exact.quotes import CrossSection, subset
from tailproof._exact.selection import NESTING, select
from tailproof._verify.certified import prove_region
from tailproof.api.region import Region, proof_of


def smaller_sets(
    chain: CrossSection, quote_set: str, region: Region, progress: Progress = quiet
) -> dict[str, Region]:
    """By name, the region of each of the pair, the local eight and the wing inside `quote_set`.

    They share the region's budget and cap and inherit its weights, so each contains the next.
    """
    problem = proof_of(region).problem
    if quote_set == "otm":  # The wing reaches into the money, so no other set lies inside this.
        return {}
    inside = NESTING[: NESTING.index(quote_set)][:3]
    regions: dict[str, Region] = {}
    for name in inside:
        chosen = set(select(chain, name, threshold=problem.threshold).quotes)
        keep = [index for index, quote in enumerate(problem.section.quotes) if quote in chosen]
        smaller = replace(problem, section=subset(problem.section, keep, inherit=True))
        regions[name] = Region(prove_region(smaller, progress=progress))
    return regions
