"""Payoffs of any shape, claims about them, and their evidence: version 2 of certificates.

Everything here is in index points, and every value is an undiscounted mean at expiry.
"""
