"""The features of a parser's state, and the scores that a guide (a classifier) gives each class from them.

A class is a transition, with a label if it makes an arc. `extract` works in three steps, each of which fills one array
of a `Room`. Take the template `T0.head.upos Q0.form`:

    found[address] = the word at an address, such as T0.head
    values[atom]   = an attribute of such a word, such as T0.head.upos
    keys[template] = a hash of the values of the template's atoms

`score` then fills `scores[class]`. A perceptron or a linear model sums the weights of the keys, a decision tree tests
one key at each node, and a network feeds the atoms' words through one hidden layer.
"""

from typing import NamedTuple

from declarative_dep.learning.kernels import Floats, Integers, inlined, inner
from declarative_dep.learning.kernels.weights import bucket, mix, place_of, sum_rows
from declarative_dep.learning.transition.kernels import machine

IN_A_LIST = -1
BEFORE, AFTER = -1, -2  # steps to the adjacent word; a step of 0 or more follows that field of the state
COLUMN, FIELD, DISTANCE, CAN, POSITION, CONSTANT = range(6)  # the kinds of atom
_KIND, _FIRST, _SECOND = range(3)  # the columns of an address or an atom: its kind or origin, and two operands
# The columns of a decision tree's node. A leaf has -1 as its template, and its row of scores in place of a key.
NODE_TEMPLATE, NODE_KEY, IF_ABSENT, IF_PRESENT = range(4)
FIRST_CLASS, HEAD_LIST = range(2)  # the first two columns of `machine.Tables.arcs`


class FeatureTables(NamedTuple):
    addresses: Integers  # IN_A_LIST, a list and a depth; or an earlier address and a step
    atoms: Integers  # a kind and two operands
    templates: Integers  # atoms, padded with the last atom, which is constant
    plain: int  # the templates before this one score transitions, and the rest score classes


class Guide(NamedTuple):
    """A classifier as arrays. Those that it does not use are empty.

    A perceptron uses `table`, a decision tree `nodes` and `rows`, a linear model `known` and `rows`, and a network
    `hidden` and `output`.
    """

    table: Floats
    nodes: Integers  # each asks whether a template has a certain key, and names the next node for either answer
    known: Integers  # the keys that a linear model has weights for, sorted
    rows: Floats  # the scores of the classes, at each leaf or for each known key
    hidden: Floats  # [atom, word]: what that word adds to the hidden layer
    output: Floats  # for each class, the weights of the hidden units and then the bias


class Room(NamedTuple):
    """Working arrays, allocated once for a sentence and overwritten at each state."""

    possible: Integers  # for each transition, whether it can be taken
    found: Integers
    values: Integers
    keys: Integers
    plain: Floats  # the scores of the transitions, without labels
    scores: Floats
    layer: Floats  # a network's hidden layer


@inner
def extract(
    tables: machine.Tables, features: FeatureTables, given: machine.Words, state: machine.Configuration, room: Room
) -> None:
    width, nothing, found, values = given.width, len(given.words) - 1, room.found, room.values
    for transition in range(len(room.possible)):
        room.possible[transition] = machine.is_possible(tables, given, state, transition)
    for index in range(len(found)):
        origin = features.addresses[index, _KIND]
        first, second = features.addresses[index, _FIRST], features.addresses[index, _SECOND]
        if origin == IN_A_LIST:
            found[index] = machine.word_at(state, width, nothing, first, second)
        elif first >= 0:
            found[index] = state[first * width + found[origin]]
        else:
            near = found[origin] + (1 if first == AFTER else -1)
            found[index] = near if found[origin] < nothing and near >= 0 else nothing
    for index in range(len(values)):
        kind, first, second = (
            features.atoms[index, _KIND],
            features.atoms[index, _FIRST],
            features.atoms[index, _SECOND],
        )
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
def score(tables: machine.Tables, features: FeatureTables, guide: Guide, room: Room) -> None:
    scores, plain = room.scores, room.plain
    if len(guide.nodes):
        node = 0
        while guide.nodes[node, NODE_TEMPLATE] >= 0:
            is_present = room.keys[guide.nodes[node, NODE_TEMPLATE]] == guide.nodes[node, NODE_KEY]
            node = guide.nodes[node, IF_PRESENT if is_present else IF_ABSENT]
        for choice in range(len(scores)):
            scores[choice] = guide.rows[guide.nodes[node, NODE_KEY], choice]
    elif len(guide.known):
        _add_known(guide, room)
    elif len(guide.output):
        _feed_forward(guide, room)
    else:
        sum_rows(guide.table, room.keys[: features.plain], 0, plain)
        sum_rows(guide.table, room.keys[features.plain :], 0, scores)
        for transition in range(len(plain)):
            for choice in range(tables.arcs[transition, FIRST_CLASS], _last_class(tables, room, transition)):
                scores[choice] += plain[transition]


@inlined
def _last_class(tables: machine.Tables, room: Room, transition: int) -> int:
    return int(tables.arcs[transition + 1, FIRST_CLASS]) if transition + 1 < len(tables.arcs) else len(room.scores)


@inlined
def best_transition(features: FeatureTables, table: Floats, room: Room, right: int, margin: float) -> int:
    """The best possible transition, whatever its label. In training, the `right` one must win by the margin."""
    sum_rows(table, room.keys[: features.plain], 0, room.plain)
    room.plain[right] -= margin
    best = -1
    for transition in range(len(room.plain)):
        if room.possible[transition] and (best < 0 or room.plain[transition] > room.plain[best]):
            best = transition
    return best


@inlined
def best_label(
    tables: machine.Tables,
    features: FeatureTables,
    table: Floats,
    room: Room,
    transition: int,
    right: int,
    margin: float,
) -> int:
    """The best class of the chosen transition. In training, the `right` one must win by the margin."""
    first, last = tables.arcs[transition, FIRST_CLASS], _last_class(tables, room, transition)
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
def best_class(tables: machine.Tables, room: Room, transition: int) -> int:
    best = tables.arcs[transition, FIRST_CLASS]
    for choice in range(best + 1, _last_class(tables, room, transition)):
        if room.scores[choice] > room.scores[best]:
            best = choice
    return best  # type: ignore[no-any-return]


@inner
def best_possible(tables: machine.Tables, room: Room) -> int:
    """The best class of any possible transition, or -1. In a tie, the transition that is listed first wins."""
    best = -1
    for transition in range(len(room.possible)):
        if room.possible[transition]:
            choice = best_class(tables, room, transition)
            if best < 0 or room.scores[choice] > room.scores[best]:
                best = choice
    return best
