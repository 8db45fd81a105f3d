"""A synthetic lognormal market, whose every statistic has a formula: spot 98, forward 100."""

from math import exp, log, sqrt
from statistics import NormalDist

import tailproof

SPOT, FORWARD, SIGMA, DAYS = 98, 100, 0.15, 146
NORMAL = NormalDist()
FLAGS = ["--chain", "chain.csv", "--forward", "100", "--discount", "1"]


def score(level):
    return (log(level / FORWARD) + SIGMA**2 / 2) / SIGMA


def cdf(level):
    return NORMAL.cdf(score(level))


def density(level):
    return NORMAL.pdf(score(level)) / (level * SIGMA)


def put(strike):
    return strike * cdf(strike) - FORWARD * NORMAL.cdf(score(strike) - SIGMA)


def call(strike):
    return put(strike) + FORWARD - strike


def quantile(share):
    return FORWARD * exp(SIGMA * NORMAL.inv_cdf(share) - SIGMA**2 / 2)


def tail_mean(share):
    return FORWARD * NORMAL.cdf(NORMAL.inv_cdf(share) - SIGMA) / share


VARIANCE = exp(SIGMA**2) - 1
SVIX = sqrt(VARIANCE * 365 / DAYS)

QUOTES = [
    (kind, strike, f"{max(price(strike) - 0.01, 0):.3f}", f"{price(strike) + 0.01:.3f}")
    for kind, price, strikes in [
        ("put", put, range(55, 101, 5)),
        ("call", call, range(100, 151, 5)),
    ]
    for strike in strikes
]
LABELS = {"date": "2025-01-02", "expiry": "2025-05-28"}
SECTION = tailproof.CrossSection(QUOTES, FORWARD, spot=SPOT, labels=LABELS)


def chain(expiry=LABELS["expiry"], quotes=QUOTES):
    """As the lines of a file, with no header."""
    return "".join(f"2025-01-02,{expiry},{SPOT},{','.join(map(str, quote))}\n" for quote in quotes)


HEADER = "date,expiry,spot,type,strike,bid,ask\n"
