"""Greedy and beam search over transitions, and the perceptron updates that train a guide for each.

Beam training is global (Zhang and Clark 2008), with the early update of Collins and Roark (2004), or at the greatest
violation (Huang et al. 2012).
"""

import numpy as np

from declarative_dep.learning.kernels import Integers, kernel
from declarative_dep.learning.kernels.weights import bump, contrast, slot
from declarative_dep.learning.transition.kernels import machine as m
from declarative_dep.learning.transition.kernels.guides import (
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

_MARGIN = 10.0


@kernel
def _prepare(
    tables: m.Tables, features: FeatureTables, guide: Guide, given: m.Words, count: int
) -> tuple[m.Configuration, Room]:
    """Initial states, and room to score them in."""
    states = np.empty((count, (m.LISTS + tables.parts.shape[1]) * given.width), np.int32)
    for index in range(count):
        m.start(tables, given, states[index])
    classes = tables.arcs[-1, 0] + (1 if tables.arcs[-1, 1] == m.NO_ARC else len(given.label_values))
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
def _most_steps(given: m.Words) -> int:
    """Enough to bring every two words together twice. A system that loops is stopped here."""
    return 2 * (len(given.words) + 1) ** 2


@kernel
def _tree(given: m.Words, state: m.Configuration) -> Integers:
    """The heads and labels. The root gets one word, and that word any that are left, with the label -1."""
    size, width = len(given.words) - 1, given.width
    arcs, top = np.empty((2, size - 1), np.int64), state[m.RIGHT * width]
    for word in range(1, size):
        if state[m.HEAD * width + word] == size and not state[m.RIGHTS * width]:
            family = state[m.LEFTS * width + word] + state[m.RIGHTS * width + word]
            if top == size or family > state[m.LEFTS * width + top] + state[m.RIGHTS * width + top]:
                top = word
    for word in range(1, size):
        head = state[m.HEAD * width + word]
        arcs[0, word - 1] = 0 if word == top else top if head == size else head
        arcs[1, word - 1] = state[m.LABEL * width + word]
    return arcs


@kernel
def greedy(tables: m.Tables, features: FeatureTables, guide: Guide, given: m.Words) -> Integers:
    states, room = _prepare(tables, features, guide, given, 2)
    state, following = states[0], states[1]
    for _ in range(_most_steps(given)):
        if m.is_finished(tables, given, state):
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
        m.advance(tables, given, state, choice, following)
        state, following = following, state
    return _tree(given, state)


@kernel
def learn_greedily(
    tables: m.Tables, features: FeatureTables, guide: Guide, given: m.Words, gold: Integers, clock: int
) -> None:
    states, room = _prepare(tables, features, guide, given, 2)
    for step, right in enumerate(gold):
        extract(tables, features, given, states[step % 2], room)
        if features.plain:
            transition = m.transition_of(tables, right)
            guess = best_transition(features, guide.table, room, transition, _MARGIN)
            contrast(guide.table, room.keys[: features.plain], transition, guess, clock)
            guess = best_label(tables, features, guide.table, room, transition, right, _MARGIN / 2)
        else:
            score(tables, features, guide, room)
            room.scores[right] -= _MARGIN
            guess = best_possible(tables, room)
        contrast(guide.table, room.keys[features.plain :], right, guess, clock)
        m.advance(tables, given, states[step % 2], right, states[1 - step % 2])


@kernel
def vectors(
    tables: m.Tables, features: FeatureTables, guide: Guide, given: m.Words, gold: Integers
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
        m.advance(tables, given, states[step % 2], right, states[1 - step % 2])
    return values, keys


@kernel
def beam(
    tables: m.Tables,
    features: FeatureTables,
    guide: Guide,
    given: m.Words,
    width: int,
    gold: Integers,
    early: bool,
    clock: int,
) -> Integers:
    """With gold steps, it learns from them. A run that has ended waits, by the choice -1, for the others."""
    states, room = _prepare(tables, features, guide, given, 2 * width + 2)
    history = np.empty((max(_most_steps(given), len(gold)), width, 2), np.int32)  # each is a parent and a choice
    totals, size, gold_total, gold_at = np.zeros((2, width)), 1, 0.0, 0
    worst, worst_step, now = -np.inf, -1, 0
    for step in range(len(history)):
        kept, found, goes_on, right = history[step], 0, False, gold[step] if step < len(gold) else -1
        for parent in range(size):
            state, has_moved = states[now * width + parent], False
            if not m.is_finished(tables, given, state):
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
            parent, choice = kept[index, 0], kept[index, 1]
            m.advance(tables, given, states[now * width + parent], choice, states[(1 - now) * width + index])
            goes_on, gold_at = goes_on or choice >= 0, index if parent == was_at and choice == right else gold_at
        if right >= 0:
            extract(tables, features, given, states[2 * width + now], room)
            score(tables, features, guide, room)
            gold_total += room.scores[right] - _MARGIN
            m.advance(tables, given, states[2 * width + now], right, states[2 * width + 1 - now])
        size, now = found, 1 - now
        if gold_at != 0 and (early or totals[now, 0] - gold_total >= worst):
            worst, worst_step = totals[now, 0] - gold_total, step
        if (not goes_on and right < 0) or (len(gold) and early and gold_at < 0):
            break
    if len(gold) and gold_at != 0:
        _update(tables, features, guide, given, gold[: worst_step + 1], history[: worst_step + 1], clock)
    return _tree(given, states[now * width])


@kernel
def _keep(totals: np.ndarray, kept: m.Configuration, found: int, total: float, parent: int, choice: int) -> int:
    """Sorts a candidate into the beam, and gives its new size."""
    place = found
    while place > 0 and totals[place - 1] < total:
        if place < len(totals):
            totals[place], kept[place, 0], kept[place, 1] = totals[place - 1], kept[place - 1, 0], kept[place - 1, 1]
        place -= 1
    if place < len(totals):
        totals[place], kept[place, 0], kept[place, 1] = total, parent, choice
    return min(found + 1, len(totals))


@kernel
def _update(
    tables: m.Tables,
    features: FeatureTables,
    guide: Guide,
    given: m.Words,
    gold: Integers,
    history: m.Configuration,
    clock: int,
) -> None:
    guess, at = np.empty(len(history), np.int64), 0
    for step in range(len(history) - 1, -1, -1):
        at, guess[step] = history[step, at, 0], history[step, at, 1]
    shared = 0
    while shared < len(gold) and gold[shared] == guess[shared]:
        shared += 1
    # Most features are in both runs. They cancel here, or they would use up their AdaGrad steps.
    changes = {0: 0}
    for sign in (1, -1):
        states, room = _prepare(tables, features, guide, given, 2)
        for step, choice in enumerate(gold if sign > 0 else guess):
            if step >= shared and choice >= 0:
                extract(tables, features, given, states[step % 2], room)
                transition = m.transition_of(tables, choice)
                for index, key in enumerate(room.keys):
                    place = slot(guide.table, key) + (transition if index < features.plain else choice)
                    changes[place] = changes.get(place, 0) + sign
            m.advance(tables, given, states[step % 2], choice, states[1 - step % 2])
    for place, change in changes.items():
        if change:
            bump(guide.table, place, change, clock)
