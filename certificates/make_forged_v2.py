"""Write v2/forged: for each rule that the derived examples break, the first that breaks it.

    python -m certificates.make_forged_v2

A file is named RULE--derived.json. Files that exist are left as they are, since every later release
must judge them in the same way.
"""

from pathlib import Path

from tailproof._exact.certificate import certificate_text
from tests.verify.checker.changes_v2 import BROKEN
from tests.verify.checker.documents import changed


def main(folder: Path) -> None:
    for base, changes, rule, _ in BROKEN:
        path = folder / f"{rule}--derived.json"
        if not path.exists():
            path.write_text(certificate_text(changed(base, changes)))


if __name__ == "__main__":
    main(Path(__file__).parent / "v2" / "forged")
