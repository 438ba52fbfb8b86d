"""`decode.eisner` beside SuPar, and `decode.mst` beside ufal.chu_liu_edmonds, on one thread."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import find_spec, module_from_spec
from unittest.mock import Mock

import numpy as np
import torch
from harness import Row, race
from ufal.chu_liu_edmonds import chu_liu_edmonds

from declarative_dep import decode

BATCH = 64


def rows(data, scratch):
    torch.set_num_threads(1)
    random, crf = np.random.default_rng(0), supar_structs().DependencyCRF
    for length in (10, 25, 50, 100):
        batch = random.normal(size=(BATCH, length + 1, length + 1))
        matrices, by_dependent = list(batch), torch.tensor(batch.transpose(0, 2, 1), dtype=torch.float32)
        (ours, found), (theirs, wanted) = race(
            lambda m=matrices: [decode.eisner(one) for one in m],
            lambda s=by_dependent, n=length: crf(s, torch.full((BATCH,), n)).argmax,
            rounds=9,
        )
        same = sum(list(one) == other[1:] for one, other in zip(found, wanted.tolist()))
        figure = f"{1e6 * ours / BATCH:.1f} µs, {theirs / ours:.0f}× SuPar"
        yield Row(f"`decode.eisner`, {length} words", figure, "20×", theirs >= 20 * ours and same >= BATCH - 1)
    matrices = list(random.normal(size=(1000, 26, 26)))
    turned = [np.ascontiguousarray(one.T) for one in matrices]
    (ours, _), (theirs, _) = race(
        lambda: [decode.mst(one) for one in matrices], lambda: [chu_liu_edmonds(one) for one in turned], rounds=9
    )
    figure = f"{1e3 * ours:.1f} µs, {theirs / ours:.1f}× ufal.chu_liu_edmonds"
    yield Row("`decode.mst`, 25 words", figure, "1.5×", theirs >= 1.5 * ours)


def supar_structs():
    """Without the packages' own start-up code, which needs all of SuPar's dependencies."""
    (folder,) = find_spec("supar").submodule_search_locations
    for name, path in (("supar", folder), ("supar.utils", f"{folder}/utils")):
        sys.modules[name] = module_from_spec(ModuleSpec(name, None, is_package=True))
        sys.modules[name].__path__ = [path]
    for unused in ("omegaconf", "supar.utils.logging"):
        sys.modules.setdefault(unused, Mock())
    return import_module("supar.structs")
