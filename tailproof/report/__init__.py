"""Self-contained HTML pages, figures and notebook displays.

Nothing here decides anything: it shows what the checker has accepted. Floats only draw.
"""

from tailproof.report.check import check_page
from tailproof.report.frontier import frontier_page, frontier_plot

__all__ = ["check_page", "frontier_page", "frontier_plot"]
