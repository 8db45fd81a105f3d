"""Figures. Floats only draw."""
