"""Auditing what others report: reading their claims and exports, and saying what was found."""

from tailproof.auditing.api import audit
from tailproof.auditing.results import Audit, Finding, HedgeCheck

__all__ = ["Audit", "Finding", "HedgeCheck", "audit"]
