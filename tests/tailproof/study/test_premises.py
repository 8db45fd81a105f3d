"""What a study's figures rest on: one underlying, one contract, and the caveats of its chains."""

import json
import zipfile

import pytest

from tailproof.cli.main import main
from tests.tailproof.study.panels import (
    AT_100,
    QUICK,
    certificate,
    chain,
    contents,
    eligible,
    rows,
    studied,
    study,
    written,
)


def test_two_underlyings_never_share_a_week(tmp_path, capsys):
    source = written(tmp_path, chain(0, 14), chain(0, 45, root="RUT"), chain(0, 14, root="RUTW"))
    output = tmp_path / "out"
    assert study(source, output, *QUICK, *AT_100) == 2
    assert "RUT, SPX. Choose one, as with --underlying RUT" in capsys.readouterr().err
    assert study(source, output, *QUICK, *AT_100, "--underlying", "RUT") == 0
    assert {row["root"] for row in rows(output)} == {"RUT", "RUTW"}
    assert study(source, output, *QUICK, *AT_100, "--underlying", "NDX") == 2
    assert "one of RUT, SPX" in capsys.readouterr().err
    assert study(source, output, *QUICK, *AT_100, "--sampling", "all") == 0
    assert "CAVEAT [root] each case is of one underlying" in capsys.readouterr().out


def test_two_files_of_one_contract_are_not_merged(tmp_path, capsys):
    files = [written(tmp_path, eligible(0, half_spread=x), name=f"{x}.csv") for x in ("0.1", "0.2")]
    assert study(files[0], tmp_path / "out", *QUICK, *AT_100, "--json") == 0
    assert json.loads(capsys.readouterr().out)["caveats"] == []
    assert (
        main(["study", *map(str, files), "--output", str(tmp_path / "out"), *QUICK, *AT_100]) == 0
    )
    wings = rows(tmp_path / "out", quote_set="wing")
    assert {(row["quotes"], row["caveats"]) for row in wings} == {("33", "snapshot")}
    assert main(["study", "--check", str(tmp_path / "out")]) == 0


@pytest.mark.parametrize(("days", "horizon"), [(30, "medium"), (14, "short"), (90, "long")])
def test_the_advice_on_a_lone_horizon_works(tmp_path, capsys, days, horizon):
    source = written(tmp_path, chain(0, days))
    assert study(source, tmp_path / "out", *QUICK, *AT_100) == 2
    said = capsys.readouterr().err
    assert "needs both horizons" in said
    assert said.endswith(f"--horizons {horizon}\n")
    assert study(source, tmp_path / "out", *QUICK, *AT_100, "--horizons", horizon) == 0


def test_a_caveat_reaches_every_output_and_strict_refuses_it(tmp_path, capsys):
    source, output = written(tmp_path, eligible(0, root="SPY")), tmp_path / "out"
    flags = *QUICK, *AT_100, "--exercise", "european", "--threshold", "0.6"
    assert study(source, output, *flags, "--strict") == 2
    assert capsys.readouterr().out == ""
    assert not (output / "cases.csv").exists()
    assert study(source, output, *flags, "--report", tmp_path / "page.html") == 0
    assert "CAVEAT [left-out] in 2 cases" in capsys.readouterr().out
    page = (tmp_path / "page.html").read_text()
    assert "Caveat (left-out)" in page
    assert "panel.csv<br>SHA-256" in page
    assert all("left-out" in row["caveats"] for row in rows(output))
    assert all("[left-out] the threshold" in row["caveats"] for row in rows(output, "sections"))
    assert main(["study", "--check", str(output), "--json"]) == 0
    assert "left-out" in [x["code"] for x in json.loads(capsys.readouterr().out)["caveats"]]
    assert main(["study", "--check", str(output), "--strict"]) == 2
    finished = contents(output)
    assert study(source, output, *flags, "--strict") == 2
    assert contents(output) == finished


def test_an_archive_is_ascii_whatever_the_root(tmp_path):
    output = studied(tmp_path, eligible(0, root="日経"))
    with zipfile.ZipFile(output / "proofs" / "2024-W02.zip") as archive:
        assert all(archive.read(name).isascii() for name in archive.namelist())
    assert certificate(output, rows(output)[0])["problem"]["labels"]["root"] == "日経"


def test_american_chains_give_outer_bounds_in_every_specification(tmp_path, capsys):
    source = written(tmp_path, chain(0, 14, root="SPY", strikes=range(70, 110, 2)))
    flags = "--forward", "100", "--rate", "5%", "--horizons", "short", "--min-strikes", "17"
    assert study(source, tmp_path / "out", *QUICK, *flags, "--robustness", "all") == 0
    assert "outer bounds" in " ".join(capsys.readouterr().out.split())
    assert {row["status"] for row in rows(tmp_path / "out")} == {"outer"}
    (row, _) = rows(tmp_path / "out", specification="thinning")
    offers = [x[1] for x in certificate(tmp_path / "out", row)["problem"]["quotes"] if x[2] == "0"]
    assert offers == [str(strike) for strike in range(72, 106, 4)]
    assert main(["study", "--check", str(tmp_path / "out")]) == 0


def test_conflicts_are_dropped_in_every_specification(tmp_path):
    stale = chain(0, 14, strikes=range(70, 110), changed={88: (7.45, 7.55), 106: (17, 17.1)})
    flags = "--horizons", "short", "--drop-conflicts", "--robustness", "all"
    output = studied(tmp_path, stale, flags=flags)
    assert {(row["status"], row["caveats"]) for row in rows(output)} == {("sharp", "repaired")}
    assert main(["study", "--check", str(output)]) == 0
