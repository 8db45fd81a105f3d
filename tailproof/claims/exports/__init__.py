"""Reading the JSON and CSV exports of the crashfrontier package.

Any one CSV table, or their stem, stands for them all. What an export lacks is inferred, unless a
flag gives it, and the audit's notes say so:

    --direction     the direction and frontier for which the hedge is most nearly valid and sharp
    --strike-count  the N of the slack weights: the number of strikes, of the last set if nested
    --budget        in CSV, that of the JSON beside it; or else the least slack plus 1e-10, but
                    only if that gives the reported ranges
    --p0            in CSV, 1e-4

A half-plane's tolerance is 1e-9 times the size of its normal, up to 1e-7.
"""
