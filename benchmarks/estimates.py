"""Estimates of counts that are too hard to take exactly."""

from math import comb, perm

from harness import Row, run, timed

GRAMMAR = "trees nonprojective. root -> _. _ -> _ as a | b. unique a."
WORDS = 25


def rows(data, scratch):
    (path := scratch / "unique.dg").write_text(GRAMMAR, "utf-8")
    sentence = " ".join(f"w{number}" for number in range(WORDS))
    exact = sum(comb(WORDS, k) * perm(WORDS - 1, k) * WORDS ** (WORDS - 1 - k) for k in range(WORDS))
    seconds, errors = [], []
    for seed in range(5):
        taken, result = timed(lambda s=seed: run("ddep", "count", path, sentence, "--estimate", "--seed", s))
        seconds.append(taken)
        errors.append(abs(float(result.stdout.split()[0]) / exact - 1))
    yield Row(
        "`count --estimate`, 25 words with crossing arcs and a `unique` label, worst of 5 seeds",
        f"{max(errors):.1%} off, in {max(seconds):.1f} s",
        "20% in 20 s",
        max(errors) <= 0.2 and max(seconds) <= 20,
    )
