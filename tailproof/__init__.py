"""Exact crash frontiers from option quotes, with certificates that a small checker verifies.

The names in `__all__` are the public API. Submodules are private. Each name is imported on first
use, so that importing tailproof costs nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from tailproof import locations

if TYPE_CHECKING:
    from tailproof import payoffs
    from tailproof._exact.closed_form import ClosedForm
    from tailproof._exact.depth import DepthArc
    from tailproof._exact.errors import InputError, InternalError, TailproofError
    from tailproof._exact.quotes import Caveat, CrossSection, Quote
    from tailproof._exact.selection import select
    from tailproof.api.answers import Bound, Feasibility, Repair, Scenario
    from tailproof.api.audit import audit
    from tailproof.api.audit_results import Audit, Finding, HedgeCheck
    from tailproof.api.check import CheckResult, check
    from tailproof.api.enclosed_answers import PhysicalRegion, PolynomialRange
    from tailproof.api.frames import to_frame
    from tailproof.api.payoff_answers import Consistency, JointRegion, PriceRange, RallyRegion
    from tailproof.api.payoff_questions import consistent, joint_region, price_range
    from tailproof.api.physical import physical_frontier
    from tailproof.api.portfolio import Leg, Portfolio, RowLeg
    from tailproof.api.questions import bound, feasibility, frontier, scenario
    from tailproof.api.region import Region
    from tailproof.api.risk_answers import TailRisk
    from tailproof.api.risk_questions import tail_risk
    from tailproof.chains.reading import read_chain, read_chains
    from tailproof.study.profiles.results import Profile, ProfileRow
    from tailproof.study.profiles.running import profile

__version__ = "0.1.0"

locations.stand_in_for_links()

__all__ = [
    "Audit",
    "Bound",
    "Caveat",
    "CheckResult",
    "ClosedForm",
    "Consistency",
    "CrossSection",
    "DepthArc",
    "Feasibility",
    "Finding",
    "HedgeCheck",
    "InputError",
    "InternalError",
    "JointRegion",
    "Leg",
    "PhysicalRegion",
    "PolynomialRange",
    "Portfolio",
    "PriceRange",
    "Profile",
    "ProfileRow",
    "Quote",
    "RallyRegion",
    "Region",
    "Repair",
    "RowLeg",
    "Scenario",
    "TailRisk",
    "TailproofError",
    "audit",
    "bound",
    "check",
    "consistent",
    "feasibility",
    "frontier",
    "joint_region",
    "payoffs",
    "physical_frontier",
    "price_range",
    "profile",
    "read_chain",
    "read_chains",
    "scenario",
    "select",
    "tail_risk",
    "to_frame",
]

_HOMES = {
    "tailproof._exact.closed_form": "ClosedForm",
    "tailproof._exact.depth": "DepthArc",
    "tailproof._exact.errors": "InputError InternalError TailproofError",
    "tailproof._exact.quotes": "Caveat CrossSection Quote",
    "tailproof._exact.selection": "select",
    "tailproof.api.answers": "Bound Feasibility Repair Scenario",
    "tailproof.api.audit": "audit",
    "tailproof.api.audit_results": "Audit Finding HedgeCheck",
    "tailproof.chains.reading": "read_chain read_chains",
    "tailproof.api.check": "CheckResult check",
    "tailproof.api.enclosed_answers": "PhysicalRegion PolynomialRange",
    "tailproof.api.physical": "physical_frontier",
    "tailproof.api.frames": "to_frame",
    "tailproof.api.portfolio": "Leg Portfolio RowLeg",
    "tailproof.api.payoff_answers": "Consistency JointRegion PriceRange RallyRegion",
    "tailproof.api.payoff_questions": "consistent joint_region price_range",
    "tailproof.study.profiles.results": "Profile ProfileRow",
    "tailproof.study.profiles.running": "profile",
    "tailproof.api.region": "Region",
    "tailproof.api.risk_answers": "TailRisk",
    "tailproof.api.risk_questions": "tail_risk",
    "tailproof.api.questions": "bound feasibility frontier scenario",
}

if not TYPE_CHECKING:  # A type checker should still flag a misspelt name.

    def __getattr__(name: str) -> Any:
        if name == "payoffs":
            return import_module("tailproof.payoffs")
        for home, names in _HOMES.items():
            if name in names.split():
                globals()[name] = getattr(import_module(home), name)
                return globals()[name]
        raise AttributeError(f"module 'tailproof' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
