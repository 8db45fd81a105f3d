"""The manual gives the licence of everything that a user's install can bring."""

import re
import tomllib

from tests.shared import ROOT

FOR_DEVELOPERS = {"benchmarks", "docs", "lint", "test"}


def test_each_dependency_is_listed():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    requirements = list(project["dependencies"])
    for extra, needed in project["optional-dependencies"].items():
        if extra not in FOR_DEVELOPERS:
            requirements += needed
    names = {re.match(r"[\w-]+", requirement)[0].lower() for requirement in requirements}
    [page] = ROOT.glob("docs/**/licences.md")
    assert names - set(re.findall(r"[\w-]+", page.read_text().lower())) == set()
