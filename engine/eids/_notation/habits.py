"""Where components go when a writer is loose about it: 辶 "beside" 十 is still around it."""

from eids._lookup import ENCLOSED, UNSAID, Layout, OneOf, Part, Shape

from .names import likeliest
from .places import ABOVE, BESIDE, BOTTOM, LEFT, OUTSIDE, PLACE_NAMES, RIGHT, TOP
from .sketch import Sketch, Ways


def _by_part(places: dict[str, str]) -> dict[str, str]:
    return {part: place for place, parts in places.items() for part in parts}


# Forms that exist for one place alone.
_ONLY_PLACE = _by_part(
    {
        LEFT: "氵亻扌忄犭礻衤饣钅纟讠彳飠𩙿釒訁糹牜𤣩𧾷⻊",
        RIGHT: "刂",
        TOP: "艹宀𥫗⺮爫癶",
        BOTTOM: "灬㣺",
        OUTSIDE: "辶⻌⻍廴疒广囗匚匸",
    }
)
ONLY_PLACE = {part: PLACE_NAMES[place] for part, place in _ONLY_PLACE.items()}
_USUAL_PLACE = _ONLY_PLACE | _by_part(
    {
        RIGHT: "攵攴欠頁页鳥鸟隹殳斤彡卩力戈見见寸刀邑斗瓦羽",
        TOP: "冖亠竹雨穴罒网髟耂𠆢⺌𭕄草艸卄覀彐彑𠂉",
        BOTTOM: "皿廾儿",
        OUTSIDE: "厂尸虍門门鬥勹冂凵气戸戶户走𠘨行弋",
    }
)
# These are often around what is said to be beside them, or under them.
_AROUND = {
    BESIDE: "走鬼風风毛麥麦鼠尢尣兀元九瓜爪是支夊夂尾虎克免更巴瓦乙乚𠃊見文先光旭龍黽"
    "厂尸虍門门鬥勹冂气戸戶户𠘨几行弋戈麻鹿",
    ABOVE: "厂尸虍門门鬥勹冂气戸戶户𠘨几麻鹿厭府辰屵𠂆𠂇耂尹产产疒雁鴈䧹厥歷厤原庶廣𠩺倝𣪊攸㫃戌咸",
}
_STRICTLY = {BESIDE: "⿰", ABOVE: "⿱"}


def head_of(part: Sketch | Shape) -> str:
    """Of a named part, the likeliest. Empty for anything but a single component."""
    if isinstance(part, OneOf):
        return likeliest(part)[0][0]
    return part.head if isinstance(part, Part) else ""


def only_place(part: Sketch) -> str:
    return _ONLY_PLACE.get(head_of(part), "")


def usual_place(part: Sketch) -> str:
    return _USUAL_PLACE.get(head_of(part), "")


def _at(place: str, part: Shape, rest: Shape) -> Layout:
    operator = ENCLOSED if place == OUTSIDE else "⿰" if place in (LEFT, RIGHT) else "⿱"
    return Layout(operator, (rest, part) if place in (RIGHT, BOTTOM) else (part, rest))


def laid_out(operator: str, parts: tuple[Shape, ...]) -> Ways:
    if operator == UNSAID:  # a list within a list is one list
        lists = [p.parts if isinstance(p, Layout) and p.operator == UNSAID else (p,) for p in parts]
        parts = sum(lists, ())
    if operator not in _STRICTLY:
        return [(Layout(operator, parts), 0)]
    strict = _STRICTLY[operator]
    first = parts[0].head if isinstance(parts[0], Part) else ""
    last = parts[-1].head if isinstance(parts[-1], Part) else ""
    rest = parts[1] if len(parts) == 2 else Layout(strict, parts[1:])
    own_places = (LEFT, RIGHT) if operator == BESIDE else (TOP, BOTTOM)
    if (place := _ONLY_PLACE.get(first, own_places[0])) != own_places[0]:
        return [(_at(place, parts[0], rest), 0)]
    ways: Ways = [(Layout(strict, parts), 0)]
    if (likeliest_first := head_of(parts[0])) and likeliest_first in _AROUND[operator]:
        ways.append((Layout(ENCLOSED, (parts[0], rest)), 0))
    elif len(parts) == 2 and last == "凵":
        ways.append((Layout(ENCLOSED, parts[::-1]), 0))
    elif len(parts) == 2 and (place := _ONLY_PLACE.get(last, own_places[1])) != own_places[1]:
        ways.insert(0, (_at(place, parts[1], parts[0]), 0))
    return ways


def reframed(frame: Shape, inside: Shape) -> Ways:
    """For a part that takes the place of a frame, and may be no frame itself."""
    is_frame = _USUAL_PLACE.get(head_of(frame)) == OUTSIDE
    return [(Layout(ENCLOSED if is_frame else UNSAID, (frame, inside)), 0)]
