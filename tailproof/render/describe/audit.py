"""An audit, for `to_dict`, `to_frame` and `plot`. Its text and its page are in render/audit/."""

from functools import partial
from typing import TYPE_CHECKING

from tailproof.api.audit_results import Audit
from tailproof.render.audit.json_and_junit import audit_data
from tailproof.render.audit.summary import headline, is_drawable, tone
from tailproof.render.description import Description

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def describe(audit: Audit) -> Description:
    return Description(
        title=f"Audit of {audit.name}",
        tone=tone([audit]),
        headline=headline([audit]),
        caveats=audit.caveats,
        data=audit_data(audit),
        certificate=None,
        draw=partial(_draw, audit) if is_drawable(audit) else None,
    )


def _draw(audit: Audit) -> "Figure":
    from tailproof.render.audit.figure import audit_figure

    return audit_figure(audit)
