"""Oracle, then replay, over whole treebanks, with every bundled transition system."""

from harness import Row, run, timed, unzipped

from declarative_dep import read_sentences
from declarative_dep.formats.conll import gold_tree
from declarative_dep.structures.dependency import is_projective
from declarative_dep.support.bundle import bundled_systems

CROSSING = ("swap", "covington")


def rows(data, scratch):
    for name, systems in (("en_ewt", bundled_systems()), ("hu_szeged", CROSSING)):
        treebank = unzipped(data / f"{name}-ud-train.conllu.gz", scratch)
        gold = [gold_tree(sentence) for sentence in read_sentences(treebank)]
        projective = [is_projective(tree.heads) for tree in gold]
        for system in systems:
            steps, rebuilt = scratch / "steps", scratch / "rebuilt.conllu"
            command = ("oracle", system, "-i", treebank, "--labels", "-o", steps)
            seconds, _ = timed(lambda c=command: run("ddep", *c, codes=(0, 1)))
            replay = ("replay", system, "-i", treebank, "--steps-file", steps, "--format", "conllu", "-o", rebuilt)
            run("ddep", *replay, codes=(0, 1))
            refused = [line == "?" for line in steps.read_text("utf-8").splitlines()]
            same = [gold_tree(sentence) == tree for sentence, tree in zip(read_sentences(rebuilt), gold, strict=True)]
            wanted = [True] * len(gold) if system in CROSSING else projective
            figure = f"{sum(same):,} trees rebuilt, {sum(refused)} reported; oracle {seconds:.0f} s"
            is_met = same == wanted == [not one for one in refused]
            yield Row(
                f"`{system}` on `{name}` train", figure, "all" if system in CROSSING else "the projective", is_met
            )
