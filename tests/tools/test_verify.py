import pytest

from declarative_dep.support.bundle import bundled_systems
from tests.helpers.engines import CROSSING_SYSTEMS, SYSTEMS
from tests.helpers.samples import GROWING, LOOPING, NO_REDUCE, OWN_SYSTEM, changed_system


def test_the_list_of_systems_is_whole():
    assert sorted(SYSTEMS) == list(bundled_systems())


@pytest.mark.parametrize("name", SYSTEMS)
def test_every_bundled_system_passes(ddep, name):
    code, out, _ = ddep("verify", bundled_systems()[name], name, "--up-to", 5)
    assert code == 0
    assert ("exactly all trees." if name in CROSSING_SYSTEMS else "exactly the projective trees.") in out
    assert "It cannot loop." in out


def test_dead_ends_and_spurious_runs_are_reported_and_pass(ddep, write):
    code, out, _ = ddep("verify", write("s.dg", OWN_SYSTEM), "mine", "--up-to", 2)
    assert code == 0
    assert "get stuck, which is normal: on 1 word, after `sh`" in out
    # (0, 1) by ra ra and then up to two reductions; (2, 0) by sh la ra and then up to one.
    assert "2.50 runs for each tree on average, and at most 3" in out


def test_arc_eager_without_reduce_is_rejected_with_its_smallest_miss(ddep, write):
    code, out, _ = ddep("verify", write("s.dg", NO_REDUCE), "mine", "--up-to", 4)
    assert code == 1
    assert "neither" in out
    assert "misses has the heads [0, 1, 1]" in out


def test_some_crossing_trees_but_not_all_is_neither(ddep, write):
    near = bundled_systems()["swap"].read_text("utf-8").replace("s < t.", "s < t and distance(s, t) = 1 and s = 1.")
    code, out, _ = ddep("verify", write("s.dg", near), "--up-to", 4)
    assert code == 1
    assert "smallest tree that it misses" in out
    assert "smallest tree with crossing arcs that it builds" in out


@pytest.mark.parametrize(("system", "message"), [(LOOPING, "can repeat `back sh` for ever"), (GROWING, "keep growing")])
def test_a_loop_fails(ddep, write, system, message):
    code, out, _ = ddep("verify", write("s.dg", system), "--up-to", 3)
    assert code == 1
    assert message in out


def test_a_wrong_oracle_fails(ddep, write):
    code, out, _ = ddep("verify", write("s.dg", changed_system("end.", "oracle la else ra else re else sh. end.")))
    assert code == 1
    assert "that its oracle fails to build has the heads [0, 3, 1]" in out


def test_too_many_configurations_is_a_limit(ddep):
    code, _, err = ddep("verify", "swap", "--up-to", 9, "--limits", "configurations=100")
    assert code == 3
    assert "configurations=100" in err
