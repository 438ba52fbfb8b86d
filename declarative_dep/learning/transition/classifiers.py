"""Classifiers fitted by scikit-learn and copied into plain arrays, so that parsing needs neither it nor pickle."""

import warnings
from importlib.util import find_spec
from typing import Any

import numpy as np

from declarative_dep.learning.kernels import Integers
from declarative_dep.learning.parsers import Arrays, Options
from declarative_dep.learning.transition.demonstrations import Demonstrations
from declarative_dep.support.errors import DeclarativeDepError, missing_extra

_MOST_FEATURES = 100_000  # only the commonest are kept, since a linear model has a weight for each in each class


def check_installed(options: Options) -> None:
    if find_spec("sklearn") is None:
        raise missing_extra(f"the classifier {options.classifier}", "scikit-learn", "classifiers")
    if (options.beam or 1) > 1:
        raise DeclarativeDepError("only the perceptron is trained for beam search")


def fitted(shown: Demonstrations, options: Options) -> Arrays:
    from scipy.sparse import csr_matrix
    from sklearn.linear_model import LogisticRegression
    from sklearn.svm import LinearSVC
    from sklearn.tree import DecisionTreeClassifier

    keys = np.concatenate([own for _, own in shown.vectors()])
    gold, classes = np.concatenate([own for *_, own in shown.examples]), len(shown.machinery.system.classes)
    known, first, columns, counts = np.unique(keys, return_index=True, return_inverse=True, return_counts=True)
    kept = np.sort(np.argsort(-counts, kind="stable")[:_MOST_FEATURES])
    rows = np.arange(0, keys.size + 1, keys.shape[1], dtype=np.int32)
    matrix = csr_matrix((np.ones(keys.size, np.float32), columns.ravel().astype(np.int32), rows))[:, kept]
    if options.classifier == "tree":
        tree = DecisionTreeClassifier(criterion="entropy", min_samples_leaf=3, random_state=options.seed)
        return _tree_arrays(tree.fit(matrix, gold), known[kept], first[kept] % keys.shape[1], classes)
    if options.classifier == "svm":
        linear = LinearSVC(C=0.1, dual=True, fit_intercept=False, tol=0.1, random_state=options.seed)
    else:
        linear = LogisticRegression(solver="saga", max_iter=10, fit_intercept=False, random_state=options.seed)
    with warnings.catch_warnings(action="ignore"):  # it is stopped before it converges, on purpose
        linear.fit(matrix, gold)
    weights = linear.coef_ if len(linear.coef_) > 1 else np.concatenate([-linear.coef_, linear.coef_])
    scores = np.full((len(kept), classes), -1000, np.float32)  # for classes that were never seen
    scores[:, linear.classes_] = weights.T
    return {"known": known[kept], "rows": scores}


def _tree_arrays(classifier: Any, keys: Integers, templates: Integers, classes: int) -> Arrays:
    tree = classifier.tree_
    is_leaf, asked = tree.children_left < 0, np.maximum(tree.feature, 0)
    leaves = np.zeros((is_leaf.sum(), classes), np.float32)
    leaves[:, classifier.classes_] = tree.value[is_leaf, 0]
    tests = (np.where(is_leaf, -1, templates[asked]), np.where(is_leaf, is_leaf.cumsum() - 1, keys[asked]))
    return {"nodes": np.stack([*tests, tree.children_left, tree.children_right], axis=1), "leaves": leaves}
