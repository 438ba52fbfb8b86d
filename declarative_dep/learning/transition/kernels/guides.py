"""The features of a parser's state, and the scores that a guide gives each class from them."""

from typing import NamedTuple

from declarative_dep.learning.kernels import Floats, Integers, inlined, inner
from declarative_dep.learning.kernels.weights import bucket, mix, place_of, sum_rows
from declarative_dep.learning.transition.kernels import machine as m

IN_A_LIST = -1
BEFORE, AFTER = -1, -2  # steps along the sentence, beside those along a field
COLUMN, FIELD, DISTANCE, CAN, POSITION, CONSTANT = range(6)


class FeatureTables(NamedTuple):
    addresses: Integers  # IN_A_LIST, a list and a depth; or an earlier address and a step
    atoms: Integers  # a kind and two operands
    templates: Integers  # atoms, padded with the last atom, which is constant
    plain: int  # the templates before this one score transitions, and the rest score classes


class Guide(NamedTuple):
    """A decision tree has nodes, a fitted linear model known keys, a network an output, and a perceptron a table."""

    table: Floats
    nodes: Integers  # a template and a key, and where to go if it has not and has that key; at a leaf, -1 and a row
    known: Integers  # sorted
    rows: Floats  # the scores of the classes, at each leaf or for each known key
    hidden: Floats  # by atom and word: what it adds to the hidden layer
    output: Floats  # by class: the weights, and last the bias


class Room(NamedTuple):
    possible: Integers
    found: Integers
    values: Integers
    keys: Integers
    plain: Floats
    scores: Floats
    layer: Floats


@inner
def extract(tables: m.Tables, features: FeatureTables, given: m.Words, state: m.Configuration, room: Room) -> None:
    width, nothing, found, values = given.width, len(given.words) - 1, room.found, room.values
    for transition in range(len(room.possible)):
        room.possible[transition] = m.is_possible(tables, given, state, transition)
    for index in range(len(found)):
        origin, first, second = features.addresses[index, 0], features.addresses[index, 1], features.addresses[index, 2]
        if origin == IN_A_LIST:
            found[index] = m.word_at(state, width, nothing, first, second)
        elif first >= 0:
            found[index] = state[first * width + found[origin]]
        else:
            near = found[origin] + (1 if first == AFTER else -1)
            found[index] = near if found[origin] < nothing and near >= 0 else nothing
    for index in range(len(values)):
        kind, first, second = features.atoms[index, 0], features.atoms[index, 1], features.atoms[index, 2]
        if kind == COLUMN:
            values[index] = given.words[found[first], second]
        elif kind == FIELD:
            values[index] = state[second * width + found[first]]
        elif kind == DISTANCE:
            one, other = found[first], found[second]
            values[index] = 0 if max(one, other) == nothing else bucket(other - one) * (1 if one < other else -1)
        else:
            values[index] = room.possible[first] if kind == CAN else found[first] if kind == POSITION else 0
    for index in range(len(room.keys)):
        key = index
        for place in range(features.templates.shape[1]):
            key = key * 1_000_003 + values[features.templates[index, place]]
        room.keys[index] = mix(index, key)


@inner
def score(tables: m.Tables, features: FeatureTables, guide: Guide, room: Room) -> None:
    scores, plain = room.scores, room.plain
    if len(guide.nodes):
        node = 0
        while guide.nodes[node, 0] >= 0:
            node = guide.nodes[node, 3 if room.keys[guide.nodes[node, 0]] == guide.nodes[node, 1] else 2]
        for choice in range(len(scores)):
            scores[choice] = guide.rows[guide.nodes[node, 1], choice]
    elif len(guide.known):
        _add_known(guide, room)
    elif len(guide.output):
        _feed_forward(guide, room)
    else:
        sum_rows(guide.table, room.keys[: features.plain], 0, plain)
        sum_rows(guide.table, room.keys[features.plain :], 0, scores)
        for transition in range(len(plain)):
            for choice in range(tables.arcs[transition, 0], _last_class(tables, room, transition)):
                scores[choice] += plain[transition]


@inlined
def _last_class(tables: m.Tables, room: Room, transition: int) -> int:
    return int(tables.arcs[transition + 1, 0]) if transition + 1 < len(tables.arcs) else len(room.scores)


@inlined
def best_transition(features: FeatureTables, table: Floats, room: Room, right: int, margin: float) -> int:
    """The first of two steps, where labels have features of their own. The right one must win by the margin."""
    sum_rows(table, room.keys[: features.plain], 0, room.plain)
    room.plain[right] -= margin
    best = -1
    for transition in range(len(room.plain)):
        if room.possible[transition] and (best < 0 or room.plain[transition] > room.plain[best]):
            best = transition
    return best


@inlined
def best_label(
    tables: m.Tables, features: FeatureTables, table: Floats, room: Room, transition: int, right: int, margin: float
) -> int:
    """The second step, which gives the class."""
    first, last = tables.arcs[transition, 0], _last_class(tables, room, transition)
    if last - first > 1:
        sum_rows(table, room.keys[features.plain :], first, room.scores[first:last])
        room.scores[right] -= margin
    return best_class(tables, room, transition)


@inner
def _add_known(guide: Guide, room: Room) -> None:
    for choice in range(len(room.scores)):
        room.scores[choice] = 0
    for key in room.keys:
        row = place_of(guide.known, key)
        if row < len(guide.known) and guide.known[row] == key:
            for choice in range(len(room.scores)):
                room.scores[choice] += guide.rows[row, choice]


@inner
def _feed_forward(guide: Guide, room: Room) -> None:
    layer = room.layer
    for unit in range(len(layer)):
        total = guide.hidden[0, room.values[0], unit]
        for atom in range(1, len(guide.hidden)):
            total += guide.hidden[atom, room.values[atom], unit]
        layer[unit] = total if total > 0 else 0
    for choice in range(len(room.scores)):
        weights = guide.output[choice]
        total = weights[len(layer)]
        for unit in range(len(layer)):
            total += weights[unit] * layer[unit]
        room.scores[choice] = total


@inlined
def best_class(tables: m.Tables, room: Room, transition: int) -> int:
    best = tables.arcs[transition, 0]
    for choice in range(best + 1, _last_class(tables, room, transition)):
        if room.scores[choice] > room.scores[best]:
            best = choice
    return best  # type: ignore[no-any-return]


@inner
def best_possible(tables: m.Tables, room: Room) -> int:
    """Of equals, the transition that the system lists first. -1 if none is possible."""
    best = -1
    for transition in range(len(room.possible)):
        if room.possible[transition]:
            choice = best_class(tables, room, transition)
            if best < 0 or room.scores[choice] > room.scores[best]:
                best = choice
    return best
