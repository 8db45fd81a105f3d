"""A desk's name for a number, such as "VaR 95%" or "P(drop >= 10%)", as a kind and its fields.

Every word of a name must be understood. One that is not, as in "10-day VaR", may change the sense.
"""

import re
import unicodedata
from collections.abc import Callable
from typing import TypeAlias

Metric: TypeAlias = tuple[str, dict[str, str]]

_NUMBER = r"\d+(?:\.\d+)?|\.\d+"
_SHARE = rf"(?P<share>(?:{_NUMBER}) ?%?)(?:st|nd|rd|th)?"
_SPELLINGS = {
    r"\u2265|=>": ">=",
    r"\u2264|=<": "<=",
    r"[\u2212\u2013]": "-",
    r"(?<=[1-9]),(?=\d{3}(?![\d%]))": "",
    r"(?<=\d),(?=\d)": ".",
    r"\bs_t\b": "s",
    r"(?<=[a-z])-(?=[a-z])|[()\[\]{},:@_]": " ",
    r"(?<=[a-z])(?=[\d<>])|(?<=[\d%=<>])(?=[a-z])(?!(?:st|nd|rd|th)\b)|(?<=[\d%])(?=[<>])": " ",
    r"(?<=\d) ?(?:pct|percent|per cent)\b": "%",
    r"\bat least\b|\bat or (?:above|over)\b": ">=",
    r"\bat most\b|\bat or (?:below|under)\b": "<=",
    r"\b(?:more|greater|higher) than\b|\b(?:above|over|exceeds?|exceeding)\b": ">",
    r"\b(?:less|lower) than\b|\b(?:below|under)\b": "<",
    r"([<>]=?)": r" \1 ",
    r"\b(?:risk neutral|implied|at expiry|the|an?|that|is|ends|ending|by|level)\b": " ",
    r"\s+": " ",
}
_QUALIFIERS = {
    r"\blog(?:arithmic)?\b(?= |$)": ("returns", "log"),
    r"\b(?:simple|arithmetic)\b": ("returns", "simple"),
    r"(?:\b(?:vs\.?|versus|from|of|against|relative to) )?\bspot\b(?! [<>])": ("base", "spot"),
    r"(?:\b(?:vs\.?|versus|from|of|against|relative to) )?\b(?:forward|fwd)\b": ("base", "forward"),
    r"\b(?:in )?(?:index )?(?:points|pts)\b": ("unit", "points"),
    r"\bin (?:%|percent)|(?<![\d.] )(?<![\d.])%": ("unit", "%"),
    r"\b(?:in )?bps?\b": ("unit", "bp"),
    r"\b(?:upper|right) tail(?! mean)\b|\bupside\b|\bupper(?= tail mean)": ("tail", "upper"),
    r"\b(?:lower|left) tail(?! mean)\b|\bdownside\b|\blower(?= tail mean)": ("tail", "lower"),
}
_FALL = "drop|drops|fall|falls|decline|loss|crash|down|sell off|selloff"
_RISE = "rise|rises|rally|gain|up|increase"
_CHANCE = r"\b(?:p|q|pr|prob\.?|probability|chance)(?: of)?(?= |$)"
_EVENTS = {"<=": "at_or_below", "<": "below", ">=": "at_or_above", ">": "above"}
_MIRRORED = {"<=": ">=", "<": ">", ">=": "<=", ">": "<"}
_TAIL_RISKS = {
    "var": "var|value at risk",
    "es": "es|cvar|tvar|avar|etl|expected shortfall|expected tail loss|conditional var",
    "tail_mean": "tail mean",
    "quantile": "quantile",
}


def read_metric(name: str) -> Metric | None:
    """None if the name is not understood in full.

    >>> read_metric("P(drop >= 10%)")
    ('probability', {'event': 'at_or_below', 'move': '-10%'})
    >>> read_metric("97.5% ES vs fwd"), read_metric("10-day VaR 99%")
    (('es', {'base': 'forward', 'share': '97.5%'}), None)
    """
    text = unicodedata.normalize("NFKC", name[:200]).lower()
    for pattern, plain in _SPELLINGS.items():
        text = re.sub(pattern, plain, text)
    fields: dict[str, str] = {}
    for pattern, (field, meaning) in _QUALIFIERS.items():
        text, count = re.subn(pattern, " ", text)
        if count and fields.setdefault(field, meaning) != meaning:
            return None
    text = " ".join(text.split())
    readers: tuple[Callable[[str], Metric | None], ...] = _probability, _tail_risk, _price, _spread
    found = next(filter(None, (read(text) for read in readers)), None)
    return found and (found[0], fields | found[1])


def _probability(text: str) -> Metric | None:
    text, count = re.subn(_CHANCE, " ", text)
    text = " ".join(text.split())
    if match := re.fullmatch(rf"cdf(?: at)? ({_NUMBER})", text):
        return "probability", {"level": match[1]}
    if count != 1:
        return None
    size, compared = rf"(?P<size>[+-]?(?:{_NUMBER}) ?%?)", r"(?:(?P<sign>[<>]=?) )?"
    way = rf"(?:(?P<fall>{_FALL})|{_RISE})"
    for form in (f"{way}(?: of)? {compared}{size}", f"{compared}{size}\\+?(?: or more)? {way}"):
        if match := re.fullmatch(rf"{form}(?: or (?:more|worse))?", text):
            sign, move = match["sign"] or ">=", match["size"].replace(" ", "")
            if move[0] in "+-":
                return None
            event = _EVENTS[_MIRRORED[sign] if match["fall"] else sign]
            return "probability", {"event": event, "move": ("-" if match["fall"] else "+") + move}
    if match := re.fullmatch(way, text):
        return "probability", {"event": "at_or_below" if match["fall"] else "at_or_above"}
    if match := re.fullmatch(rf"(?:r|ret|return|move|change) (?P<sign>[<>]=?) {size}", text):
        return "probability", {"event": _EVENTS[match["sign"]], "move": match["size"]}
    subject = "s|st|x|spx|spot|index|price|underlying|close"
    if match := re.fullmatch(rf"(?:(?:{subject}) )?(?P<sign>[<>]=?)(?: {size}| k| strike)?", text):
        level = {"level": match["size"]} if match["size"] else {}
        return "probability", {"event": _EVENTS[match["sign"]], **level}
    return None


def _tail_risk(text: str) -> Metric | None:
    text = re.sub(r" returns?$|^returns? | (?:conf|confidence)$", "", text)
    if text == "median":
        return "quantile", {"share": "50%"}
    percentile = "(?:percentile|pctile|pctl)"
    for form in (f"{_SHARE} {percentile}", f"{percentile} {_SHARE}"):
        if match := re.fullmatch(form, text):
            return "quantile", {"share": match["share"].rstrip(" %") + "%"}
    text = re.sub("^q ", "quantile ", text)
    for kind, names in _TAIL_RISKS.items():
        for form in (f"(?:{names})(?:(?: at)? {_SHARE})?", f"{_SHARE} (?:{names})"):
            if match := re.fullmatch(form, text):
                share = (match["share"] or "").replace(" ", "")
                if share and "%" not in share and float(share) >= 1:
                    share += "%"
                return kind, {"share": share} if share else {}
    return None


def _price(text: str) -> Metric | None:
    text = re.sub(r"\b(?:price|premium|value|of|strike|struck|at|k)\b|=", " ", text)
    strikes = re.findall(_NUMBER, text)
    name = " ".join(re.sub(rf"{_NUMBER}|/|-", " ", text).replace("binary", "digital").split())
    single = {"put": "put", "call": "call", "digital put": "below", "digital call": "above"}
    if name in single and len(strikes) < 2:
        return "price", {"type": single[name], **({"strike": strikes[0]} if strikes else {})}
    if name == "straddle" and len(strikes) == 1:
        return "price", {"payoff": f"put({strikes[0]}) + call({strikes[0]})"}
    if len(strikes) != 2:
        return None
    low, high = sorted(strikes, key=float)
    packages = {
        "put spread": f"put({high}) - put({low})",
        "call spread": f"call({low}) - call({high})",
        "strangle": f"put({low}) + call({high})",
    }
    return ("price", {"payoff": packages[name]}) if name in packages else None


def _spread(text: str) -> Metric | None:
    kinds = {"variance": "variance", "svix": "svix", "svix index": "svix"}
    kinds |= dict.fromkeys(["svix 2", "svix^2", "svix squared"], "svix_squared")
    kind = kinds.get(text.removeprefix("martin's ").removeprefix("martin "))
    return (kind, {}) if kind else None
