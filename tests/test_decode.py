import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from declarative_dep import DeclarativeDepError, decode
from declarative_dep.engines.python import jit as kernels
from tests.helpers.brute_force import all_trees


@pytest.mark.parametrize("threshold", [0, 10**18], ids=["compiled", "interpreted"])
@pytest.mark.parametrize("decoder", [decode.eisner, decode.mst])
@settings(max_examples=120)
@given(length=st.integers(1, 5), seed=st.integers(0, 10**6), forbidden=st.sampled_from([0, 0.3, 0.6]))
def test_the_best_tree_with_one_root(decoder, threshold, length, seed, forbidden):
    random = np.random.default_rng(seed)
    scores = random.integers(-5, 6, (length + 1, length + 1)).astype(float)
    scores[0] += 4  # tempts a second root
    scores[random.random(scores.shape) < forbidden] = -np.inf
    totals = {heads: scores[heads, range(1, length + 1)].sum() for heads in all_trees(length, decoder is decode.eisner)}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(kernels, "_STEPS_WORTH_COMPILING", threshold)
        if max(totals.values()) == -np.inf:
            with pytest.raises(DeclarativeDepError, match="form no"):
                decoder(scores)
        else:
            assert totals[decoder(scores)] == max(totals.values())


@pytest.mark.parametrize("scores", [[[0]], [[0, 1, 2], [0, 1, 2]], [[0, np.nan], [0, 0]], [[0, np.inf], [0, 0]], "ab"])
@pytest.mark.parametrize("decoder", [decode.eisner, decode.mst])
def test_bad_scores_are_refused(decoder, scores):
    with pytest.raises(DeclarativeDepError, match="scores must"):
        decoder(scores)


@pytest.mark.parametrize("decoder", [decode.eisner, decode.mst])
def test_the_scores_are_left_as_they_were(decoder):
    scores = np.ones((3, 3))
    decoder(scores)
    assert (scores == 1).all()
