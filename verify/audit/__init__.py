"""Judging reported numbers against proved ones.

`claims` says what can be claimed, and `judging.judge` gives one claim its verdict from `facts`.
`refutation` finds the distribution or portfolio behind a refutation, `diagnosis` looks for the
mistake behind several, and `evidence` writes it all down and checks it again.
"""
