"""Self-contained HTML pages, figures and notebook displays.

Nothing here decides anything: it shows what the checker has accepted. Floats only draw.
Importing the package alone loads neither matplotlib nor jinja2.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = ["audit_figure", "audit_fragment", "audit_page"]

if TYPE_CHECKING:
    from tailproof.report.audit import audit_fragment, audit_page
    from tailproof.report.overlay import audit_figure
else:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(name)
        home = "overlay" if name == "audit_figure" else "audit"
        return getattr(import_module(f"{__name__}.{home}"), name)
