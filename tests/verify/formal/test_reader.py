"""verified-check reads what the Python checker reads, and refuses the rest."""

import json

import pytest

from tests.verify.checker.documents import changed
from tests.verify.checker.examples_v2 import DIGITAL
from tests.verify.formal.both import agreed, extracted_verdict, needs_build, run_extracted

pytestmark = needs_build

LABELLED = changed(DIGITAL, {"problem.labels": {"desk": "Zürich \U0001f4c9"}})
TEXT = json.dumps(LABELLED, ensure_ascii=False)
ENCODINGS = ["utf-8", "utf-8-sig"] + [
    f"utf-{n}{end}" for n in (16, 32) for end in ("", "-le", "-be")
]


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_each_encoding_is_read(encoding):
    assert agreed(TEXT.encode(encoding)).code == 0


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        ('"forward"', '"forw\\u0061rd"', 0),
        ('"1/4"', '"0.250"', 0),
        ('"1/4"', '"02/8"', 0),
        ('"witness": 0', '"witness":\r\n\t-0', 0),
        ("Zürich", '\\ud800 \\" \\\\ \\/ \\n', 0),
        ('"1/4"', '"-1/4"', 1),
        ('"desk"', '"\\ud83d\\udcc9": "", "\U0001f4c9"', 2),
        ('"version": 2', '"version": 2, "versio\\u006e": 2', 2),
        *(
            ('"witness": 0', f'"witness": {n}', 2)
            for n in ("00", "0.0", "0e0", "-", "NaN", "1" * 10)
        ),
        *(('"1/4"', f'"{n}"', 2) for n in ("0x1/4", "1_0/40", "1/+4", "--1/4", "0.-25", "1/4/1")),
        *(("Zürich", text, 2) for text in ("\n", "\\x41", "\\u12", "\\u1_23")),
        ("]}}", "],}}", 2),
        ("]}}", "]}} x", 2),
        ("]}}", "]}", 2),
    ],
)
def test_a_spelling_is_read_alike(old, new, code):
    assert old in TEXT
    assert agreed(TEXT.replace(old, new)).code == code


@pytest.mark.parametrize("bad", [b"\xfc", b"\x80", b"\xc0\x80", b"\xe2\x82", b"\xf4\x90\x80\x80"])
def test_bytes_that_are_not_utf_8_are_refused(bad):
    assert agreed(TEXT.encode().replace("ü".encode(), bad)) == (2, "format")


@pytest.mark.parametrize(
    "text", ["[" * 10**6, TEXT.replace('"1/4"', f'"{"1" * 4001}"'), TEXT + " " * 2**26], ids=len
)
def test_a_file_past_a_limit_is_refused(text):
    assert extracted_verdict(text) == (2, "limit")


def test_usage_and_a_missing_file_exit_with_2(tmp_path):
    assert run_extracted() == run_extracted("--help") == run_extracted("a", "b") == (2, "usage")
    assert run_extracted(tmp_path / "absent.json") == run_extracted(tmp_path) == (2, "file")
