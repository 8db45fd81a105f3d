"""The description of the frontier of a rally."""

from tailproof.api.payoff_answers import RallyRegion
from tailproof.plain_text import figure
from tailproof.render.describe.constrained import describe_nothing_fits, ranged_data
from tailproof.render.describe.joint_region import describe_plane
from tailproof.render.description import Block, Description
from tailproof.render.json_values import span
from tailproof.render.wording import between, scaled


def describe(region: RallyRegion) -> Description:
    chance, gain, forward = region.probability_range, region.gain_range, region.section.forward
    data = {
        "status": region.status,
        "threshold": region.threshold,
        "vertices": region.vertices,
        "probability_range": span(chance),
        "gain_range": span(gain),
        **ranged_data(region),
    }
    if not chance or not gain:
        return describe_nothing_fits(region, data)
    answer = (
        f"The risk-neutral probability of a rally is {between(chance, 100, '%')}, and the expected "
        f"gain beyond the rally level is {between(gain, forward)} index points."
    )
    definition = (
        f"A rally is the index at or above {figure(region.threshold * forward)} at expiry, "
        f"{figure(region.threshold)} of the forward. The gain G is a fraction of the forward."
    )
    ranges = [
        ("probability p", scaled(chance, 1), f"{scaled(chance, 100)} percent"),
        ("expected gain G", scaled(gain, 1), f"{scaled(gain, forward)} index points"),
    ]
    block = Block("Ranges, risk-neutral and rounded outward", rows=ranges)
    axes = "probability p", "expected gain G"
    return describe_plane(region, "Rally frontier", answer, axes, data, [definition], [block])
