"""American quotes as the European quotes that they imply.

With a discount D <= 1, no cost of borrowing and no negative dividends, an American put struck at K
is worth at least the European put at K, and at most the European put at K / D: whoever is assigned
early pays K, and owes at most K / D at expiry against the stock. An American call is worth at least
the European one. Its bid says nothing without the dividends.
"""

from collections.abc import Iterable
from fractions import Fraction

from tailproof._exact.quotes import CrossSection, Quote, amended, real_contract, with_quotes


def european_quotes(contract: Quote, discount: Fraction) -> tuple[Quote, ...]:
    """What one American quote says of European prices.

    >>> put = Quote("put", Fraction(90), Fraction(3), Fraction(4))
    >>> [[int(x) for x in quote[1:]] for quote in european_quotes(put, Fraction(9, 10))]
    [[90, 0, 4], [100, 3, 90]]
    """
    kind, strike, bid, _ = contract
    if kind == "put" and discount >= 1:  # With no interest to earn, no put is exercised early.
        return (contract,)
    offered = contract._replace(bid=Fraction(0))
    if kind == "call" or not bid:
        return (offered,)
    return offered, Quote("put", strike / discount, bid, max(strike, bid))


def as_american(section: CrossSection, contracts: Iterable[Quote]) -> CrossSection:
    """The section with the European quotes that these American contracts imply."""
    behind = {
        quote: contract
        for contract in contracts
        for quote in european_quotes(contract, section.discount)
    }
    return amended(with_quotes(section, sorted(behind)), _american=behind)


def listed_positions(
    section: CrossSection, positions: Iterable[tuple[int, Fraction]]
) -> tuple[list[tuple[Quote, Fraction]], Fraction]:
    """A hedge's positions in listed contracts, and the cash at expiry that stands in for the rest.

    The result costs the same and pays no less. An ask that no contract offers is the price of a
    deposit, and a bid that none makes is 0, at which nothing need be sold.
    """
    listed, deposit = [], Fraction(0)
    for index, size in positions:
        quote = section.quotes[index]
        contract = real_contract(section, quote)
        if size > 0 and quote.strike != contract.strike:
            deposit += size * quote.ask / section.discount
        elif size > 0 or quote.bid == contract.bid:
            listed.append((contract, size))
    return listed, deposit
