"""Hypothesis strategies, properties and campaigns. Private: import `tailproof`."""
