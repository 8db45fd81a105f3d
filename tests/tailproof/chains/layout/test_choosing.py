"""Choosing among a file's cross sections."""

import pytest

import tailproof


def test_the_advice_to_give_days_works(tmp_path):
    path = tmp_path / "chain.csv"
    rows = [f"2026-03-04,{expiry},put,90,1,2" for expiry in ("2026-03-20", "2026-04-17")]
    path.write_text("\n".join(["date,expiry,type,strike,bid,ask", *rows, ""]))
    terms = {"forward": 100, "discount": 1}
    with pytest.raises(tailproof.InputError, match=r"nearest N days away, give days="):
        tailproof.read_chain(path, **terms)
    assert tailproof.read_chain(path, days=45, **terms).labels["expiry"] == "2026-04-17"
