import pytest

from declarative_dep import DeclarativeDepError, LimitError, read_sentences
from declarative_dep.engines.names import make_oracle
from declarative_dep.formats.conll import gold_tree
from declarative_dep.language.readers.grammar import find_system, read_rules
from declarative_dep.language.rules import Settings
from declarative_dep.language.systems import Step
from declarative_dep.support.limits import Deadline
from declarative_dep.tools.verify.verdict import bare_tree
from tests.helpers.brute_force import all_trees, is_projective
from tests.helpers.engines import CROSSING_SYSTEMS, SIDES, SYSTEMS
from tests.helpers.samples import GROWING, LOOPING, NO_REDUCE, changed_system

SMALL_TREES = [heads for length in range(1, 5) for heads in all_trees(length, projective=False, single_root=False)]


def oracles(system):
    system = read_rules(system).systems[0] if isinstance(system, str) else system
    return [make_oracle(side, system, Settings()) for side in SIDES]


def agreed_steps(both, tree):
    """Both sides must give the same steps, and each must rebuild the tree from them."""
    first, second = (oracle.steps(tree, Deadline(60)) for oracle in both)
    assert first == second
    if first is not None:
        assert [oracle.replay(tree.sentence, tree.readings, first) for oracle in both] == [tree, tree]
    return first


@pytest.mark.parametrize("is_stated", [True, False], ids=["stated", "searched"])
@pytest.mark.parametrize("name", SYSTEMS)
def test_each_system_rebuilds_exactly_its_class_of_trees(name, is_stated):
    both = oracles(find_system(name) if is_stated else find_system(name)._replace(oracle=None))
    for heads in SMALL_TREES:
        is_built = agreed_steps(both, bare_tree(heads)) is not None
        assert is_built == (name in CROSSING_SYSTEMS or is_projective(heads)), heads


@pytest.mark.parametrize("name", SYSTEMS)
def test_the_sides_agree_on_a_treebank(name, outside_data):
    both = oracles(find_system(name))
    for tree in map(gold_tree, list(read_sentences(outside_data("hu_szeged-ud-dev.conllu.gz")))[:60]):
        assert (agreed_steps(both, tree) is not None) == (name in CROSSING_SYSTEMS or is_projective(tree.heads))


@pytest.mark.parametrize("name", [name for name in SYSTEMS if name != "swap"])
def test_search_is_not_lost_in_a_long_sentence(name):
    pairs = [head for word in range(2, 62, 2) for head in (word + 1, 1)]
    both = oracles(find_system(name)._replace(oracle=None))
    assert agreed_steps(both, bare_tree((0, *pairs, 1, 62, 62, 62)))
    assert bool(agreed_steps(both, bare_tree((0, *pairs, 1, 62, 62, 63)))) == (name == "covington")


@pytest.mark.parametrize("name", ["arc_eager", "arc_standard", "covington_projective"])
def test_a_long_chain_needs_no_recursion(name):
    assert agreed_steps(oracles(find_system(name)), bare_tree(tuple(range(1500))))


def test_search_proves_that_a_broken_system_misses_a_tree():
    both = oracles(NO_REDUCE)
    assert agreed_steps(both, bare_tree((0, 1, 2)))
    assert agreed_steps(both, bare_tree((0, 1, 1))) is None


def test_loops_do_not_hang_the_search():
    assert agreed_steps(oracles(LOOPING), bare_tree((2, 0, 2)))
    assert agreed_steps(oracles(GROWING), bare_tree((2, 0, 2)))
    for oracle in oracles(GROWING.replace("final _, []", "final [], [_]")):
        with pytest.raises(LimitError, match="grow without end"):
            oracle.steps(bare_tree((0,)), Deadline())


@pytest.mark.parametrize(("system", "advice"), [(LOOPING, "back else sh"), (GROWING, "twice")])
def test_a_looping_oracle_is_stopped(system, advice):
    for oracle in oracles(system.replace("end.", f"oracle {advice}. end.")):
        with pytest.raises(LimitError, match="goes on and on"):
            oracle.steps(bare_tree((0, 1)), Deadline())


def test_a_search_that_is_too_large_says_so(monkeypatch):
    monkeypatch.setenv("DDEP_LIMITS", "configurations=5")
    for oracle in oracles(find_system("swap")._replace(oracle=None)):
        with pytest.raises(LimitError, match="configurations=5"):
            oracle.steps(bare_tree((3, 4, 0, 3)), Deadline())


@pytest.mark.parametrize(
    ("condition", "is_true"),
    [
        ("head(s) = root", True),
        ('label(s) = root and form(s) = "W1" and cat(head(s)) = root', True),
        ("head(b) = root or head(b) > 0 or head(b) = head(b) or label(b) = dep", False),
        ("between(b, head(b), x) = 0 or distance(b, head(b)) >= 0", False),
        ("gold_head(b) = s and order(s) < order(b) and complete(b) and not complete(s) and waiting(b)", True),
        ("gold_head(root) >= 0 or attached(root)", False),
    ],
)
def test_conditions_mean_the_same_on_both_sides(condition, is_true):
    both = oracles(changed_system("end.", f"oracle ra if s = root or ({condition}). end."))
    assert bool(agreed_steps(both, bare_tree((0, 1)))) == is_true


@pytest.mark.parametrize(
    ("steps", "message"),
    [
        ("ra la", "step 2, la, is not possible"),
        ("ra", "end before"),
        ("sh sh", "end before"),
        ("ra rs", "no transition called rs"),
    ],
)
def test_replay_refuses_what_is_no_run(steps, message):
    tree = bare_tree((0, 1))
    for oracle in oracles(find_system("arc_eager")):
        with pytest.raises(DeclarativeDepError, match=message):
            oracle.replay(tree.sentence, tree.readings, [Step.read(step) for step in steps.split()])


def test_replay_refuses_a_cycle():
    tree = bare_tree((0, 1, 2))
    for oracle in oracles(find_system("covington")):
        with pytest.raises(DeclarativeDepError, match="step 5, la"):
            oracle.replay(tree.sentence, tree.readings, list(map(Step, ["sh", "ra", "sh", "ra", "la"])))
