"""Audits as text, JSON, JUnit, a page and a figure."""
