"""Making a grammar from a forest's rules."""

from typing import Any

import numpy as np

from eids import _native
from eids._characters import UNKNOWN, rarity_of, strokes_of
from eids._forest import ABSENT, FIRST_POOLED, Array, Forest, count_up, distinct
from eids._limits import MAX_WORKING_BYTES, UNMETERED, Meter

from .deriving import Twins, regrouped, runs, wrapped_and_unwrapped
from .grammar import Grammar, as_bits, opened
from .kernel import FAULTS, MAX_WEIGHT, NO_TARGET, STROKE_KINDS, UNKNOWN_PART, as_limit
from .rules import (
    GROUP_BIT,
    UNKNOWN_KEY,
    Rules,
    in_order,
    is_in,
    joined,
    keys_of,
    merged,
    places_in,
    rules_of,
)

_STROKES = (
    "一㇀",
    "丨亅",
    "丿",
    "丶乀乁",
    "𠃍𠃌乛㇇㇅㇆",
    "𠃊𠃋𠄌𡿨乚㇄㇂㇁",
    "乙⺄㇈㇉𠃑𠄎𠃎㇋㇌㇎𠃉㇍",
)
_STROKES_BLOCK = 0x31C0, 0x31E5
_EVERYDAY = 8  # the rarity up to which a character is in some list for schools or for print
_MOST_BYTES_A_SYMBOL = 4096  # for the tables themselves, which grow with the source
_BY_SYMBOL = ("weight", "is_vague", "strokes", "rarity", "is_named", "head", "symbol_entry")


def _all_rules(own: Rules, more: Rules) -> tuple[Rules, Rules, Twins]:
    """The forest's, and the others. Of `more`, only aliases apply to what an entry describes."""
    applies, twins = ~is_in(more.owner, own.owner[own.entry >= 0]), Twins(own, more)
    own, more = twins.gathered(own), twins.gathered(more, applies)
    own = merged(own, places_in(distinct(own.owner), own.owner))
    more.entry[:] = ABSENT
    written = joined([own, more.take(~more.is_derived)])
    shapes = [*wrapped_and_unwrapped(own), *regrouped(own, written, twins)]
    derived = joined([*shapes, runs(own, written, twins), twins.rules()])
    derived.is_derived[:] = True
    return own, joined([more, derived]), twins


def _facts(keys: Array, symbol_entry: Array) -> dict[str, Array]:
    """What is known of each symbol before its parts are looked at."""
    is_named = (keys >= 0) & (keys < GROUP_BIT)
    head = np.where(is_named, keys, ABSENT).astype(np.int32)
    counted = strokes_of(head)
    weight = np.where(counted == UNKNOWN, 0, counted).astype(np.uint8)
    weight[(head >= _STROKES_BLOCK[0]) & (head <= _STROKES_BLOCK[1])] = 1
    strokes = np.zeros((len(keys), STROKE_KINDS), np.uint8)
    for kind, codes in enumerate(_STROKES):
        chosen = np.isin(head, list(map(ord, codes)))
        weight[chosen] = strokes[chosen, kind] = 1
    rarity = rarity_of(head)
    rarity = np.minimum(rarity, (rarity + _EVERYDAY) // 2)  # among the rare, parts say more
    return {
        "head": head,
        "is_named": is_named,
        "symbol_entry": symbol_entry,
        "rarity": np.where(symbol_entry < 0, NO_TARGET, rarity).astype(np.uint8),
        "weight": weight,
        "is_vague": np.zeros(len(keys), np.bool_),
        "strokes": strokes,
    }


def _by_rule(rules: Rules, symbols: int) -> dict[str, Array]:
    """The owners and parts are symbols, and the owners are in order."""
    first_rule = np.bincount(rules.owner + 1, minlength=symbols + 1).cumsum(dtype=np.int32)
    columns = rules._replace(parts=np.ascontiguousarray(rules.parts, np.int32))._asdict()
    del columns["owner"]
    return columns | {"first_rule": first_rule}


def _step(name: str, tables: dict[str, Array], meter: Meter) -> Any:
    most_bytes = MAX_WORKING_BYTES + _MOST_BYTES_A_SYMBOL * len(tables["weight"])
    try:
        return _native.build_grammar(opened(tables), name, meter.check, most_bytes)
    except FAULTS as fault:
        raise as_limit(fault) from None


def _numbered(
    rules: Rules, keys: Array, tables: dict[str, Array], meter: Meter
) -> dict[str, Array]:
    """Symbols start in the order of their keys, and once weighed are put in that of grammar.h."""
    meter.check()
    is_circular = np.zeros(len(rules.owner), np.bool_)
    _step("weigh", tables | _by_rule(rules, len(keys)) | {"is_circular": is_circular}, meter)

    weight = tables["weight"].astype(np.uint16)
    weight[UNKNOWN_PART] = 0
    order = (weight << 8 | tables["rarity"]).argsort(kind="stable")
    number = np.full(len(keys) + 1, ABSENT, np.int32)
    number[order] = count_up(len(keys))
    rules = rules._replace(owner=number[rules.owner], parts=number.take(rules.parts))
    by_owner = in_order(rules.owner, count_up(len(rules.owner)))
    return {
        **{name: tables[name].take(order, axis=0) for name in _BY_SYMBOL},
        **_by_rule(rules.take(by_owner), len(keys)),
        "is_circular": is_circular[by_owner],
        "twin": number[tables["twin"][order]],
        "keys": keys,
        "key_symbol": number[:-1],
        "first_of_weight": weight[order].searchsorted(count_up(MAX_WEIGHT + 2)).astype(np.int32),
    }


def _index(tables: dict[str, Array], meter: Meter) -> None:
    symbols = len(tables["weight"])
    tables["targets"] = as_bits(tables["symbol_entry"] >= 0)
    tables["unindexed"] = np.zeros_like(tables["targets"])
    tables["first_holder"] = np.zeros(symbols + 1, np.int32)
    tables["holder_row"] = np.zeros(symbols, np.int32)
    listed, bits = _step("list_holders", tables, meter)
    tables["holders"] = np.frombuffer(listed, np.int32)
    tables["holder_bits"] = np.frombuffer(bits, np.uint64)
    tables["first_link"] = np.full(symbols, ABSENT, np.int32)
    tables["links"] = np.frombuffer(_step("link_groups", tables, meter), np.int32)


def _numbered_by_key(
    forest: Forest, more: Rules, mentioned: Array
) -> tuple[Rules, Array, dict[str, Array]]:
    """The rules, in which owners and parts are places among the keys; those; and their facts."""
    node_keys = keys_of(forest)
    own, more, twins = _all_rules(rules_of(forest, node_keys), more)
    keys = np.concatenate([[UNKNOWN_KEY], node_keys, more.owner, more.parts.ravel(), mentioned])
    keys = distinct(keys.compress(keys != ABSENT))
    own, more = (
        each._replace(owner=places_in(keys, each.owner), parts=places_in(keys, each.parts))
        for each in (own, more)
    )
    entries = forest.entries_among(count_up(forest.entry_count), with_notices=False)[::-1]
    symbol_entry = np.full(len(keys), ABSENT, np.int32)
    symbol_entry[places_in(keys, node_keys[entries])] = entries
    symbol_entry[UNKNOWN_PART] = ABSENT
    facts = _facts(keys, symbol_entry) | {"twin": places_in(keys, twins.of(keys))}
    rules = joined([own, more])
    return merged(rules, rules.owner), keys, facts


def build_grammar(
    forest: Forest, more: Rules, mentioned: Array, meter: Meter = UNMETERED
) -> Grammar:
    """`more` describes what the forest leaves undivided, and `mentioned` heads get symbols too."""
    tables = _numbered(*_numbered_by_key(forest, more, mentioned), meter)
    del more  # fresh memory is slow to get, so the last steps use this again
    _index(tables, meter)
    return Grammar(tables)


def grammar_for(forest: Forest, han: Grammar, meter: Meter) -> Grammar:
    """Components that no entry of a user's forest describes have the descriptions of `han`."""
    heads = han.tables["keys"]
    return build_grammar(forest, han.rules(), heads[heads < FIRST_POOLED], meter)
