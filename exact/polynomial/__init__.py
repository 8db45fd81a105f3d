"""Means of piecewise polynomials, and their ratios, enclosed from both sides.

The ends can be irrational, so each is given as a bound with a hedge, and a value that a witness
reaches. `enclosure` is the way in, and `physical` applies it to the physical frontier.
"""
