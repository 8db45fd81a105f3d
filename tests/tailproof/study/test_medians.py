"""Medians and the bootstrap, against the statistics module and a plain restatement."""

import datetime
import random
import statistics
from fractions import Fraction

import numpy as np
import pytest

from tailproof.study.medians import Series, cube_root, percentile, resamples

START = datetime.date(2020, 1, 1)


def series_of(by_date):
    series = Series()
    for offset, values in enumerate(by_date):
        for value in values:
            series.add(START + datetime.timedelta(offset), (str(value), str(value)))
    return series


def random_values(dates, most):
    draw = random.Random(dates).randint
    return [[Fraction(draw(0, 1000), 1000) for _ in range(draw(1, most))] for _ in range(dates)]


@pytest.mark.parametrize("dates", [1, 2, 7, 8])
def test_the_median_of_exact_values_is_exact(dates):
    values = random_values(dates, 1)
    assert series_of(values).median() == (statistics.median(x for [x] in values),) * 2


def test_values_that_no_float_tells_apart_are_ordered():
    values = [[Fraction(1, 2) + Fraction(n, 10**18)] for n in (3, 1, 2)]
    assert len({float(x) for [x] in values}) == 1
    assert series_of(values).median() == (values[2][0],) * 2


def test_overlapping_enclosures_give_every_median_that_they_allow():
    series = Series()
    for span in ("0.1", "0.9"), ("0.4", "0.5"), ("0.3", "0.6"), None:
        series.add(START, span)
    assert (len(series), series.median()) == (3, (Fraction("0.3"), Fraction("0.6")))


def test_rounding_is_outward():
    low, high = series_of([[Fraction(1, 3)]]).median()
    assert low < Fraction(1, 3) < high


@pytest.mark.parametrize(("dates", "most", "block"), [(23, 1, 3), (24, 4, 8), (5, 2, 1)])
def test_the_interval_is_that_of_a_circular_block_bootstrap_of_dates(dates, most, block):
    values, bits, medians = random_values(dates, most), np.random.PCG64(7), []
    for _ in range(200):
        taken = []
        while len(taken) < dates:
            start = int(bits.random_raw()) % dates
            taken += (values + values)[start : start + block]
        medians.append(statistics.median(x for cases in taken[:dates] for x in cases))
    cuts = statistics.quantiles(medians, n=40, method="inclusive")
    assert series_of(values).bootstrap(seed=7, draws=200, block=block) == (cuts[0], cuts[-1])


def test_the_ends_of_the_sample_are_drawn_as_often_as_the_middle():
    drawn = sum(resamples(10, seed=0, draws=2000, block=4))
    assert drawn.sum() == 20_000
    assert 1850 < drawn.min() <= drawn.max() < 2150


def test_a_single_block_gives_no_interval():
    assert series_of(random_values(4, 3)).bootstrap(seed=0, draws=10, block=4) is None
    assert Series().median() is None


def test_the_papers_cells_have_blocks_of_eight():
    assert cube_root(448) == cube_root(535) == 8


def test_percentiles_interpolate():
    assert percentile([0, 10, 30], Fraction(95, 100)) == 28
