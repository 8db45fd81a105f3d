"""The pages in headless Chromium, opened from local files."""

import json
import os
import re
import shutil
import subprocess
import sys
import time
from base64 import b64decode
from functools import cache

import pytest

import tailproof
from tailproof._exact.certificate import certificate_text
from tailproof.render.audit.page import audit_page
from tests.tailproof.render.reading import (
    HOSTILE,
    TWO_PUTS,
    checked,
    hostile_audits,
    round_page,
    round_region,
    stored,
)

pytestmark = pytest.mark.slow

FLAGS = (
    "--headless=new --disable-background-networking --disable-component-update --disable-sync "
    "--no-first-run --disable-quic --disable-dev-shm-usage"
)
A4_COLUMN = 680  # CSS pixels between the page's margins

# Boxes that stick out of the page, even inside one that scrolls.
OVERFLOWING = """
const limit = document.documentElement.clientWidth + 1;
return [...document.querySelectorAll('body *:not(svg *)')]
  .filter(x => x.getBoundingClientRect().right > limit)
  .map(x => x.outerHTML.slice(0, 80));
"""
CLIPPED_WORDS = """
return [...document.querySelectorAll('svg text')].filter(x => {
  const own = x.getBoundingClientRect(), all = x.ownerSVGElement.getBoundingClientRect();
  return own.left < all.left - 2 || own.right > all.right + 2 || own.bottom > all.bottom + 2;
}).map(x => x.textContent);
"""


@cache
def labelled():
    labels = {HOSTILE: HOSTILE, "W" * 900: "W" * 900, "turned": "\u202edilav"}
    section = tailproof.CrossSection(TWO_PUTS.quotes, 100, labels=labels)
    return tailproof.frontier(section, "0.9").certificate


PAGES = {
    "labelled": cache(lambda: checked(labelled())),
    "round": round_page,
    "point": lambda: stored("valid/region-locked-point"),
    "segment": lambda: stored("valid/region-locked-segment"),
    "arbitrage": lambda: stored("valid/arbitrage-escaping-mean-only"),
    "invalid": lambda: stored("forged/hedge.jump--short-just-above"),
    "audit": cache(lambda: audit_page(hostile_audits())),
}


@pytest.fixture(scope="module")
def browser():
    webdriver = pytest.importorskip("selenium.webdriver", reason="selenium is not installed")
    chromium, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if chromium is None or driver is None:
        pytest.skip("chromium and chromedriver are not both on PATH")
    options = webdriver.ChromeOptions()
    options.binary_location = chromium  # With both paths given, selenium downloads nothing.
    options.set_capability("goog:loggingPrefs", {"performance": "ALL", "browser": "ALL"})
    for flag in FLAGS.split() + ["--no-sandbox"] * (os.geteuid() == 0):
        options.add_argument(flag)
    with webdriver.Chrome(options=options, service=webdriver.ChromeService(driver)) as opened:
        yield opened


@pytest.fixture
def visit(browser, tmp_path):
    def visit(name):
        path = tmp_path / f"{name}.html"
        path.write_text(PAGES[name](), encoding="utf-8")
        browser.get("about:blank")
        browser.get_log("performance"), browser.get_log("browser")
        emulate(browser, 1200, "screen")
        browser.get(path.as_uri())
        return path.as_uri()

    return visit


def emulate(browser, width, media):
    metrics = {"width": width, "height": 900, "deviceScaleFactor": 1, "mobile": False}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
    browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": media})


@pytest.mark.parametrize("name", PAGES)
def test_a_page_asks_for_nothing_and_fits_a_desk_a_phone_and_paper(browser, visit, name):
    address = visit(name)
    events = [json.loads(entry["message"])["message"] for entry in browser.get_log("performance")]
    sent = [x["params"] for x in events if x["method"] == "Network.requestWillBeSent"]
    assert {x["request"]["url"] for x in sent} - {"data:,"} == {address}
    assert browser.get_log("browser") == []  # A request that the page's policy blocked shows here.
    assert browser.execute_script(CLIPPED_WORDS) == []
    browser.execute_script("document.querySelectorAll('details').forEach(x => x.open = true)")
    for width, media in (1200, "screen"), (390, "screen"), (A4_COLUMN, "print"):
        emulate(browser, width, media)
        assert browser.execute_script(OVERFLOWING) == [], (width, media)


@pytest.mark.parametrize("name", ["labelled", "audit"])
def test_hostile_labels_stay_text(browser, visit, name):
    visit(name)
    text = browser.find_element("tag name", "body").text
    assert HOSTILE in text
    assert "\u202e" not in text
    assert browser.find_elements("css selector", "script, img") == []


@pytest.mark.parametrize("name", ["labelled", "round"])
def test_the_download_is_the_certificate_and_passes_the_pages_commands(
    browser, visit, tmp_path, name
):
    visit(name)
    saving = {"behavior": "allow", "downloadPath": str(tmp_path)}
    browser.execute_cdp_cmd("Browser.setDownloadBehavior", saving)
    link = browser.find_element("css selector", "a[download]")
    link.click()
    saved, deadline = tmp_path / link.get_attribute("download"), time.monotonic() + 60
    while not (saved.exists() and saved.stat().st_size) and time.monotonic() < deadline:
        time.sleep(0.05)
    for line in browser.find_element("tag name", "pre").text.splitlines():
        words = line.split()
        command = [sys.executable, *(words[1:] if words[0] == "python" else ["-m", *words])]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, check=True)
    assert done.stdout.startswith(b"VALID")
    document = labelled() if name == "labelled" else round_region().certificate
    assert (tmp_path / "certificate.json").read_bytes() == certificate_text(document).encode()


def test_a_large_page_prints_short_with_its_verdict_first_and_every_quote(browser, visit):
    if shutil.which("pdftotext") is None:
        pytest.skip("pdftotext is not on PATH")
    visit("round")
    browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": ""})
    pdf = b64decode(browser.execute_cdp_cmd("Page.printToPDF", {})["data"])
    done = subprocess.run(["pdftotext", "-", "-"], input=pdf, capture_output=True, check=True)
    first, *rest = done.stdout.decode().split("\f")
    assert all(words in first for words in ("RELAXED", "risk-neutral", "separate ranges"))
    assert len(rest) < 15
    assert any("Appendix: the proof" in sheet for sheet in rest[:3])
    assert {f"{strike} put" for strike in range(2, 802, 2)} <= set(
        re.findall(r"\d+ put", "".join(rest))
    )
    assert "SHA-256" in "".join(rest)
