"""A description as a page to sign off, or as a fragment of HTML for a notebook."""

from hashlib import sha256

from markupsafe import Markup

from tailproof._exact.certificate import certificate_text
from tailproof.render.conversion import conversion_note
from tailproof.render.description import Description
from tailproof.render.html.download import Download
from tailproof.render.html.evidence import Evidence
from tailproof.render.html.page import render
from tailproof.render.html.proof_listing import proof_listing
from tailproof.render.origin import Origin
from tailproof.render.plots.drawing import picture
from tailproof.render.proof import verified


def result_page(description: Description, origin: Origin | None = None) -> str:
    """The answer first, and the proof as an appendix, in the checker's reading of it."""
    proof = description.certificate
    about_crashes = proof is not None and proof["version"] == 1
    return render(
        "result.html",
        result=description,
        picture=_picture(description, "result"),
        origin=origin,
        conversion=proof and conversion_note(proof["problem"]),
        evidence=proof and about_crashes and Evidence(verified(proof)),
        listing=proof and not about_crashes and proof_listing(proof),
        download=proof and Download("certificate.json", certificate_text(proof).encode()),
    )


def result_fragment(description: Description) -> str:
    """Its styles touch nothing outside it."""
    name = fragment_name(description.title, description.certificate)
    return render("result_fragment.html", result=description, picture=_picture(description, name))


def fragment_name(*drawn: object) -> str:
    """A prefix for ids. Outputs share one page, and only equal pictures may share their ids."""
    return f"tailproof-{sha256(repr(drawn).encode()).hexdigest()[:10]}"


def _picture(description: Description, name: str) -> Markup | None:
    return picture(description.draw, name, description.title) if description.draw else None
