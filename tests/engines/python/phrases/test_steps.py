"""The quick check and the bindings, against unifying a whole production with all its children."""

from random import Random

import pytest

from declarative_dep.engines.python.phrases.quick_check import QuickCheck, paths
from declarative_dep.engines.python.phrases.steps import ChildStep, Parent
from declarative_dep.structures.features import can_unify, freeze, thaw, unify


def structure(random, variables, depth=2):
    def value():
        kind = random.random()
        if variables and kind < 0.5:
            return random.randrange(variables)
        return structure(random, variables, depth - 1) if depth and kind > 0.6 else random.choice("uuuv")

    return tuple((name, value()) for name in "fgh" if random.random() < 0.5)


def phrase(random):
    """Canonical, as a label's features are. Some share a variable, and some a whole structure."""
    cell, other = thaw([structure(random, random.choice([0, 0, 2])), structure(random, 0)])
    if random.random() < 0.2:
        cell.content |= {"f": other, "g": other}
    return freeze([cell])[0]


def all_at_once(production, children):
    parent, *asked = thaw(production)
    if not all(unify(cell, *thaw([child])) for cell, child in zip(asked, children)):
        return None
    frozen = freeze([parent], dropped=asked)
    return frozen and frozen[0]


def step_by_step(production, children):
    (parent, *asked), bindings = production, ()
    for dot, child in enumerate(children):
        check = QuickCheck()
        if check.asked(paths(asked[dot])) & check.contradicted(paths(child)):
            return None
        bindings = ChildStep(asked[dot], paths(asked[dot]), [parent, *asked[dot + 1 :]]).after(
            bindings, child, paths(child)
        )
        if bindings is None:
            return None
    return Parent(parent).built(bindings)


@pytest.mark.parametrize("length", [0, 1, 2, 3])
def test_steps_build_the_parent_that_unification_builds(length):
    random, built = Random(length), 0
    for _ in range(600):
        production = [structure(random, 3) for _ in range(length + 1)]
        children = [phrase(random) for _ in range(length)]
        wanted = all_at_once(production, children)
        assert step_by_step(production, children) == wanted, (production, children)
        built += wanted is not None
    assert built > 40


def test_the_quick_check_is_exact_without_variables():
    random, check = Random(0), QuickCheck()
    asked = {one: check.asked(paths(one)) for one in (structure(random, 0) for _ in range(50))}
    for child in (structure(random, 0) for _ in range(50)):
        contradicted = check.contradicted(paths(child))
        assert [not bits & contradicted for bits in asked.values()] == [can_unify(one, child) for one in asked]
