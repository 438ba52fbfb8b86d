"""Greedy and beam search over transitions, and the perceptron updates that train a guide for each.

Greedy search takes the best class (a transition with its label) in each state. Beam search extends each run by each
possible transition, with its best label, and keeps the `width` runs with the highest totals:

    total(run + choice) = total(run) + score(last state of the run, choice)

`history[step, rank]` has the rank of a run's parent at the step before, and the class that it chose. `states` and
`totals` have two halves, for this step and the next, and `now` says which is current. The last two states follow
`gold`, the right class for each step, which is empty when parsing. `gold_at` is the gold run's rank, or -1.

Beam training is global (Zhang and Clark 2008), with the early update of Collins and Roark (2004), or with an update at
the greatest violation (Huang et al. 2012).
"""

import numpy as np

from declarative_dep.learning.kernels import Integers, kernel
from declarative_dep.learning.kernels.weights import bump, contrast, weight_index
from declarative_dep.learning.transition.kernels import machine
from declarative_dep.learning.transition.kernels.guides import (
    FIRST_CLASS,
    HEAD_LIST,
    FeatureTables,
    Guide,
    Room,
    best_class,
    best_label,
    best_possible,
    best_transition,
    extract,
    score,
)

_MARGIN = 10.0  # in training, the right class must beat the others by this much
_HEADS, _LABELS = range(2)  # the rows of a tree
_PARENT, _CHOICE = range(2)  # the last index of `history`


@kernel
def _prepare(
    tables: machine.Tables, features: FeatureTables, guide: Guide, given: machine.Words, count: int
) -> tuple[machine.Configuration, Room]:
    """Make `count` copies of the initial state, and the working arrays for scoring them."""
    states = np.empty((count, (machine.LISTS + tables.parts.shape[1]) * given.width), np.int32)
    for index in range(count):
        machine.start(tables, given, states[index])
    classes = tables.arcs[-1, FIRST_CLASS] + (
        1 if tables.arcs[-1, HEAD_LIST] == machine.NO_ARC else len(given.label_values)
    )
    return states, Room(
        np.empty(len(tables.arcs), np.int64),
        np.empty(len(features.addresses), np.int64),
        np.empty(len(features.atoms), np.int64),
        np.empty(len(features.templates), np.int64),
        np.empty(len(tables.arcs), np.float32),
        np.empty(classes, np.float32),
        np.empty(guide.hidden.shape[2], np.float32),
    )


@kernel
def _most_steps(given: machine.Words) -> int:
    """Enough steps to bring every two words together twice. A system that loops is stopped after this many."""
    return 2 * (len(given.words) + 1) ** 2


@kernel
def _tree(given: machine.Words, state: machine.Configuration) -> Integers:
    """The heads and labels of a state, completed to a tree.

    If the root has no dependent, it takes the headless word with the most dependents. Other headless words are attached
    to the root's dependent. Arcs that are added here have the label -1.
    """
    size, width = len(given.words) - 1, given.width
    arcs, top = np.empty((2, size - 1), np.int64), state[machine.RIGHT * width]
    for word in range(1, size):
        if state[machine.HEAD * width + word] == size and not state[machine.RIGHTS * width]:
            family = state[machine.LEFTS * width + word] + state[machine.RIGHTS * width + word]
            if top == size or family > state[machine.LEFTS * width + top] + state[machine.RIGHTS * width + top]:
                top = word
    for word in range(1, size):
        head = state[machine.HEAD * width + word]
        arcs[_HEADS, word - 1] = 0 if word == top else top if head == size else head
        arcs[_LABELS, word - 1] = state[machine.LABEL * width + word]
    return arcs


@kernel
def greedy(tables: machine.Tables, features: FeatureTables, guide: Guide, given: machine.Words) -> Integers:
    states, room = _prepare(tables, features, guide, given, 2)
    state, following = states[0], states[1]
    for _ in range(_most_steps(given)):
        if machine.is_finished(tables, given, state):
            break
        extract(tables, features, given, state, room)
        if features.plain:
            choice = best_transition(features, guide.table, room, 0, 0.0)
            choice = best_label(tables, features, guide.table, room, choice, 0, 0.0) if choice >= 0 else -1
        else:
            score(tables, features, guide, room)
            choice = best_possible(tables, room)
        if choice < 0:
            break
        machine.advance(tables, given, state, choice, following)
        state, following = following, state
    return _tree(given, state)


@kernel
def learn_greedily(
    tables: machine.Tables, features: FeatureTables, guide: Guide, given: machine.Words, gold: Integers, clock: int
) -> None:
    states, room = _prepare(tables, features, guide, given, 2)
    for step, right in enumerate(gold):
        extract(tables, features, given, states[step % 2], room)
        if features.plain:
            transition = machine.transition_of(tables, right)
            guess = best_transition(features, guide.table, room, transition, _MARGIN)
            contrast(guide.table, room.keys[: features.plain], transition, guess, clock)
            guess = best_label(tables, features, guide.table, room, transition, right, _MARGIN / 2)
        else:
            score(tables, features, guide, room)
            room.scores[right] -= _MARGIN
            guess = best_possible(tables, room)
        contrast(guide.table, room.keys[features.plain :], right, guess, clock)
        machine.advance(tables, given, states[step % 2], right, states[1 - step % 2])


@kernel
def vectors(
    tables: machine.Tables, features: FeatureTables, guide: Guide, given: machine.Words, gold: Integers
) -> tuple[Integers, Integers]:
    """The values of the atoms, and the keys of the templates, before each step."""
    states, room = _prepare(tables, features, guide, given, 2)
    values, keys = np.empty((len(gold), len(room.values)), np.int64), np.empty((len(gold), len(room.keys)), np.int64)
    for step, right in enumerate(gold):
        extract(tables, features, given, states[step % 2], room)
        for index, value in enumerate(room.values):
            values[step, index] = value
        for index, key in enumerate(room.keys):
            keys[step, index] = key
        machine.advance(tables, given, states[step % 2], right, states[1 - step % 2])
    return values, keys


@kernel
def beam(
    tables: machine.Tables,
    features: FeatureTables,
    guide: Guide,
    given: machine.Words,
    width: int,
    gold: Integers,
    early: bool,
    clock: int,
) -> Integers:
    """The tree of the best run. If `gold` has steps, the guide also learns from them.

    A run that has ended stays in the beam, with the choice -1, until all the others have ended too.
    """
    states, room = _prepare(tables, features, guide, given, 2 * width + 2)
    history = np.empty((max(_most_steps(given), len(gold)), width, 2), np.int32)
    totals, size, gold_total, gold_at = np.zeros((2, width)), 1, 0.0, 0
    worst, worst_step, now = -np.inf, -1, 0
    for step in range(len(history)):
        kept, found, goes_on, right = history[step], 0, False, gold[step] if step < len(gold) else -1
        for parent in range(size):
            state, has_moved = states[now * width + parent], False
            if not machine.is_finished(tables, given, state):
                extract(tables, features, given, state, room)
                score(tables, features, guide, room)
                if parent == gold_at and right >= 0:
                    room.scores[right] -= _MARGIN
                for transition in range(len(room.possible)):
                    if room.possible[transition]:
                        choice, has_moved = best_class(tables, room, transition), True
                        found = _keep(
                            totals[1 - now], kept, found, totals[now, parent] + room.scores[choice], parent, choice
                        )
            if not has_moved:
                found = _keep(totals[1 - now], kept, found, totals[now, parent], parent, -1)
        was_at, gold_at = gold_at, -1
        for index in range(found):
            parent, choice = kept[index, _PARENT], kept[index, _CHOICE]
            machine.advance(tables, given, states[now * width + parent], choice, states[(1 - now) * width + index])
            goes_on, gold_at = goes_on or choice >= 0, index if parent == was_at and choice == right else gold_at
        if right >= 0:
            extract(tables, features, given, states[2 * width + now], room)
            score(tables, features, guide, room)
            gold_total += room.scores[right] - _MARGIN
            machine.advance(tables, given, states[2 * width + now], right, states[2 * width + 1 - now])
        size, now = found, 1 - now
        if gold_at != 0 and (early or totals[now, 0] - gold_total >= worst):
            worst, worst_step = totals[now, 0] - gold_total, step
        if (not goes_on and right < 0) or (len(gold) and early and gold_at < 0):
            break
    if len(gold) and gold_at != 0:
        _update(tables, features, guide, given, gold[: worst_step + 1], history[: worst_step + 1], clock)
    return _tree(given, states[now * width])


@kernel
def _keep(totals: np.ndarray, kept: machine.Configuration, found: int, total: float, parent: int, choice: int) -> int:
    """Sorts a candidate into the beam, and gives its new size."""
    place = found
    while place > 0 and totals[place - 1] < total:
        if place < len(totals):
            totals[place] = totals[place - 1]
            kept[place, _PARENT], kept[place, _CHOICE] = kept[place - 1, _PARENT], kept[place - 1, _CHOICE]
        place -= 1
    if place < len(totals):
        totals[place], kept[place, _PARENT], kept[place, _CHOICE] = total, parent, choice
    return min(found + 1, len(totals))


@kernel
def _update(
    tables: machine.Tables,
    features: FeatureTables,
    guide: Guide,
    given: machine.Words,
    gold: Integers,
    history: machine.Configuration,
    clock: int,
) -> None:
    guess, at = np.empty(len(history), np.int64), 0
    for step in range(len(history) - 1, -1, -1):
        at, guess[step] = history[step, at, _PARENT], history[step, at, _CHOICE]
    shared = 0
    while shared < len(gold) and gold[shared] == guess[shared]:
        shared += 1
    # Most features are in both runs. Summing first lets them cancel, so that their AdaGrad steps do not shrink.
    changes = {0: 0}
    for sign in (1, -1):
        states, room = _prepare(tables, features, guide, given, 2)
        for step, choice in enumerate(gold if sign > 0 else guess):
            if step >= shared and choice >= 0:
                extract(tables, features, given, states[step % 2], room)
                transition = machine.transition_of(tables, choice)
                for index, key in enumerate(room.keys):
                    place = weight_index(guide.table, key) + (transition if index < features.plain else choice)
                    changes[place] = changes.get(place, 0) + sign
            machine.advance(tables, given, states[step % 2], choice, states[1 - step % 2])
    for place, change in changes.items():
        if change:
            bump(guide.table, place, change, clock)
