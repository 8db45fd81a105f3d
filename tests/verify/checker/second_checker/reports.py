"""The claims that compare reported numbers with an earlier claim."""

from .plane import dot
from .shape import counted, entry, keyed, listed, need, number, numbers, pair, pairs, word


def compare_number(proved, claim, step):
    keyed(claim, "kind of figure side value tolerance verdict")
    keyed(step, "")
    figure = word(claim["figure"], "lower upper value price cost")
    side = word(claim["side"], "upper lower value exceeds at_most")
    verdict = word(claim["verdict"], "exact agrees conservative refuted")
    value, tolerance = number(claim["value"]), number(claim["tolerance"])
    _, figures = entry(proved, claim["of"], "report.subject")
    need(figure in figures, "report.subject")
    low, high = figures[figure]
    under, over = high < value - tolerance, low > value + tolerance
    close = {
        "exact": low == high == value,
        "agrees": value - tolerance <= low and high <= value + tolerance,
    }
    table = {
        "upper": close | {"conservative": under, "refuted": over},
        "lower": close | {"conservative": over, "refuted": under},
        "value": close | {"refuted": under or over},
        "exceeds": {"exact": over, "refuted": high <= value + tolerance},
        "at_most": {"exact": high <= value + tolerance, "refuted": over},
    }
    need(tolerance >= 0 and table[side].get(verdict), "report.verdict")


def corners(box):
    x, y, tx, ty = box
    return [(x + i * tx, y + j * ty) for i in (-1, 1) for j in (-1, 1)]


def holds(box, point):
    x, y, tx, ty = box
    return abs(point[0] - x) <= tx and abs(point[1] - y) <= ty


def mixed(items, mixture, rule):
    written = [listed(part, 2) for part in listed(mixture)]
    parts = [(entry(items, index, rule), number(weight)) for index, weight in written]
    weights = [weight for _, weight in parts]
    need(sum(weights) == 1 and min(weights) >= 0, rule)
    return [sum(weight * item[i] for item, weight in parts) for i in range(len(items[0]))]


def beyond(far, near, direction):
    direction = pair(direction)
    return all(dot(direction, a) > dot(direction, b) for a in far for b in near)


def shows_inside(shown, boxes, vertices, inner):
    rule = "polygon.inside"
    if type(shown) is dict:
        box = entry(boxes, keyed(shown, "point direction")["point"], rule)
        need(beyond(corners(box), vertices, shown["direction"]), rule)
        return False
    for box, mixture in zip(boxes, counted(shown, len(boxes), rule), strict=True):
        need(holds(box, mixed(inner, mixture, rule)), rule)
    return True


def shows_covers(shown, boxes, vertices, inner):
    rule = "polygon.covers"
    if type(shown) is dict:
        point = entry(inner, keyed(shown, "point direction")["point"], rule)
        need(all(beyond([point], corners(box), shown["direction"]) for box in boxes), rule)
        return False
    for vertex, mixture in zip(vertices, counted(shown, len(vertices), rule), strict=True):
        need(holds(mixed(boxes, mixture, rule), vertex), rule)
    return True


def compare_polygon(proved, claim, step):
    keyed(claim, "kind of role points verdict")
    keyed(step, "", "inside covers")
    role = word(claim["role"], "inner outer vertices corners")
    verdict = word(claim["verdict"], "agrees conservative refuted")
    boxes = [numbers(box, 4) for box in listed(claim["points"])]
    region, _ = entry(proved, claim["of"], "report.subject")
    need(region["kind"] == "region", "report.subject")
    need(role != "corners" or "inner" not in region, "report.subject")
    need(boxes and all(tx >= 0 and ty >= 0 for _, _, tx, ty in boxes), "polygon.boxes")
    vertices, inner = pairs(region["vertices"]), pairs(region.get("inner", region["vertices"]))
    inside = shows_inside(step["inside"], boxes, vertices, inner) if "inside" in step else None
    covers = shows_covers(step["covers"], boxes, vertices, inner) if "covers" in step else None
    both, outside, short = inside and covers, inside is False, covers is False
    cornered = all(any(holds(box, vertex) for vertex in vertices) for box in boxes)
    table = {
        "inner": {"agrees": both, "conservative": inside and short, "refuted": outside},
        "outer": {"agrees": both, "conservative": covers and outside, "refuted": short},
        "vertices": {"agrees": both, "refuted": outside or short},
        "corners": {"agrees": cornered, "refuted": not cornered},
    }
    need(table[role].get(verdict), "report.verdict")


COMPARISONS = {"report": compare_number, "polygon": compare_polygon}
