"""The paper's empirical design on any panel of chains. The `study` command is its public face.

    files -> panel -> periods -> task (sampling, specifications, cases) -> store
    store -> summary -> tables -> terminal, page          store -> tidy          store -> recheck

A period is a week, or one date and expiry. Its result depends on nothing outside it, so periods
can be solved in any order, anywhere, and kept.
"""
