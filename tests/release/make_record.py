"""Write record.json and stored/. They were made by commit 144908a: never make them with another.

git worktree add ../released 144908a
python -m venv env && env/bin/pip install '../released[fuzz]'
env/bin/python tests/release/make_record.py
"""

import contextlib
import json
import shutil
import tempfile
from pathlib import Path

import surface

STORED = surface.HERE / "stored"


def store_files():
    """One file of each format. The claims file, stored/claims.csv, is an input and is not made."""
    market = surface.MARKET
    surface.run(f"frontier chain.csv {market} --quotes local8 --certificate certificate.json")
    surface.run(f"audit claims.csv --chain chain.csv {market} --evidence evidence.json")
    surface.run("fuzz --target wrong_solver.py:solve")
    shutil.rmtree("study", ignore_errors=True)
    surface.run(f"study {surface.STUDY} --output study")

    forged = json.loads(Path("certificate.json").read_text())
    forged["proof"]["hedges"].pop()
    (STORED / "forged.json").write_text(json.dumps(forged) + "\n")
    shutil.copy("certificate.json", STORED)
    shutil.copy("evidence.json", STORED)
    shutil.copy(next(Path("findings").glob("*.json")), STORED / "finding.json")
    shutil.copytree("study", STORED / "study", dirs_exist_ok=True)


@contextlib.contextmanager
def scratch_folder():
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        surface.lay_out(folder)
        yield


def main():
    with scratch_folder():
        store_files()
    with scratch_folder():
        record = {
            "names": surface.names(),
            "values": surface.values(),
            "flags": {command: surface.flags(command) for command in surface.COMMANDS},
            "commands": {line: surface.outcome(line) for line in surface.COMMAND_LINES},
        }
    (surface.HERE / "record.json").write_text(json.dumps(record, indent=1, sort_keys=True) + "\n")


if __name__ == "__main__":
    main()
