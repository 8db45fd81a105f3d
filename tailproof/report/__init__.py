"""Self-contained HTML pages, figures and notebook displays.

Nothing here decides anything: it shows what the checker has accepted. Floats only draw.
"""
