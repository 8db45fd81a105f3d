"""The problem of version 2."""

from fractions import Fraction

from .payoffs import leg, read_row
from .shape import keyed, listed, need, number, word


class Problem:
    def __init__(self, value):
        keyed(value, "forward discount quotes", "budget weights support_cap given labels")
        labels = value.get("labels", {})
        need(type(labels) is dict and all(type(label) is str for label in labels.values()))
        self.forward, discount = number(value["forward"]), number(value["discount"])
        need(self.forward > 0 and discount > 0, "problem")
        self.strikes, self.payoffs, self.bids, self.asks = [], [], [], []
        for quote in listed(value["quotes"]):
            strike, bid, ask = map(number, listed(quote, 4)[1:])
            self.payoffs.append(leg(word(quote[0], "put call"), strike))
            need(strike > 0 and 0 <= bid <= ask, "problem")
            self.strikes.append(strike)
            self.bids.append(bid / discount)
            self.asks.append(ask / discount)
        distinct = len(set(self.strikes))
        self.weights = [Fraction(1, distinct * self.strikes.count(k)) for k in self.strikes]
        if "weights" in value:
            self.weights = list(map(number, listed(value["weights"])))
        need(len(self.weights) == len(self.strikes), "problem")
        need(all(weight > 0 for weight in self.weights), "problem")
        self.budget = number(value["budget"]) if "budget" in value else None
        need(self.budget is None or self.budget >= 0, "problem")
        self.cap = number(value["support_cap"]) * self.forward if "support_cap" in value else None
        need(self.cap is None or self.cap > self.forward, "problem")
        self.given = list(map(read_row, listed(value.get("given", []))))
        need(all(row.quantity.kind == "mean" for row in self.given), "problem")
