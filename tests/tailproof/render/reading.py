"""Reading a page as its recipient would, and the small markets that the tests report on."""

import gzip
from base64 import b64decode
from dataclasses import replace
from functools import cache
from html.parser import HTMLParser

import tailproof
from tailproof._exact.certificate import certificate_text
from tailproof.api.audit import audit
from tailproof.render.check.page import check_page
from tailproof.render.html.result import result_page
from tailproof.render.results import describe
from tests.shared import ROOT

STORE = ROOT / "certificates" / "v1"
HOSTILE = '</dd></style></title><script>document.title="x"</script><img src=x.png> $\\bad{$ {{7*7}}'

# Its vertices are (1/80, 9/800), (47/80, 9/800), (1/4, 9/200) and (1/40, 9/400).
TWO_PUTS = tailproof.CrossSection([("put", 80, 1, 2), ("put", 100, 6, 7)], forward=100)
CROSSED = tailproof.CrossSection([("put", 90, 3, 4), ("put", 100, 1, 2)], forward=100)


class Page(HTMLParser):
    """The words of a page, its elements with their attributes, and its table rows."""

    def __init__(self, html):
        super().__init__()
        self.elements, self.rows, self._words, self._inside = [], [], [], None
        self.feed(html)
        self.text = " ".join(" ".join(self._words).split())

    def handle_starttag(self, tag, attributes):
        self.elements.append((tag, dict(attributes)))
        self._inside = tag
        if tag == "tr":
            self.rows.append([])
        elif tag == "td":
            self.rows[-1].append("")

    def handle_endtag(self, tag):
        self._inside = None

    def handle_data(self, data):
        if self._inside == "td":
            self.rows[-1][-1] += data
        if self._inside not in ("style", "title", "header"):
            self._words.append(data)

    def values(self, attribute):
        return [found[attribute] for _, found in self.elements if attribute in found]

    def count(self, tag):
        return sum(name == tag for name, _ in self.elements)

    def carried(self):
        """The bytes of the one file in the page."""
        [link] = [found for _, found in self.elements if "download" in found]
        content = b64decode(link["href"].partition(",")[2])
        return gzip.decompress(content) if link["download"].endswith(".gz") else content


def checked(content):
    """The HTML that `check --report` writes for these bytes, or for this certificate."""
    content = content if isinstance(content, bytes) else certificate_text(content).encode()
    return check_page(tailproof.check(content), content)


@cache
def stored(name):
    return checked((STORE / f"{name}.json").read_bytes())


@cache
def round_region():
    """A relaxed region of over 400 vertices: asks on a parabola give an edge each."""
    quotes = [("put", k, 0, f"{k * k}/2000") for k in range(2, 802, 2)]
    return tailproof.frontier(tailproof.CrossSection(quotes, 1000), "0.5005", budget=0)


@cache
def round_page():
    return result_page(replace(describe(round_region()), assumed=[("data", "synthetic")]))


@cache
def hostile_audits():
    """One claim each that is refuted by a distribution, by a portfolio, exact, and unread."""
    claims = [
        {"claim": "loss", "lower": "0.01125", "upper": "4.0%", "label": HOSTILE},
        {"claim": "scenario", "probability": "10.0%", "depth": "50.0%"},
        {"claim": HOSTILE, "value": "1"},
    ]
    return audit(claims, TWO_PUTS, threshold="0.9")
