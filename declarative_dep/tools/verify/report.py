"""A verdict on a transition system, in words."""

from collections.abc import Iterator
from math import inf
from textwrap import indent

from declarative_dep.drawing.terminal import tabulate
from declarative_dep.structures.dependency import is_projective
from declarative_dep.tools.verify.verdict import Findings, Heads, Verdict, bare_tree


def report(verdict: Verdict) -> Iterator[str]:
    yield from _tree_class(verdict)
    yield ""
    heading = ("words", "trees", "projective", "built", "runs", "most for one tree", "configurations", "dead ends")
    yield from tabulate([heading, *map(_row, verdict.findings)])
    yield ""
    yield from _loops(verdict.findings)
    stuck = next((found for found in verdict.findings if found.stuck_after is not None), None)
    if stuck:
        yield f"It can get stuck, which is normal: on {_words(stuck)}, {_after(stuck.stuck_after)}."
    else:
        yield "It never gets stuck."
    yield _ambiguity(verdict.findings[-1])
    if verdict.system.oracle:
        miss = next((heads for found in verdict.findings for heads in found.oracle_misses), None)
        yield from (
            _example("The smallest of its trees that its oracle fails to build", miss)
            if miss
            else ["Its oracle rebuilds every tree that it builds."]
        )


def _tree_class(verdict: Verdict) -> Iterator[str]:
    opening = f"Up to {_words(verdict.findings[-1])}, {verdict.system.name} builds"
    projective, crossing = verdict.missed(projective=True), verdict.missed(projective=False)
    match verdict.tree_class():
        case "all":
            yield f"{opening} exactly all trees."
        case "projective" if not crossing:
            yield f"{opening} exactly the projective trees, which for so few words are all trees."
        case "projective":
            yield f"{opening} exactly the projective trees."
        case _:
            yield f"{opening} neither exactly the projective trees nor exactly all trees."
            if smallest := projective or crossing:
                yield from _example(f"The smallest {'projective ' * bool(projective)}tree that it misses", smallest)
            if built := verdict.crossing():
                yield from _example("The smallest tree with crossing arcs that it builds", built)


def _loops(findings: list[Findings]) -> Iterator[str]:
    looping = next((found for found in findings if found.loop), None)
    if looping and looping.loop:
        way_in, way_round = looping.loop
        yield f"It can loop: on {_words(looping)}, {_after(way_in)}, it can repeat `{' '.join(way_round)}` for ever."
    if (last := findings[-1]).grows_after:
        yield (
            f"It can loop: on {_words(last)}, its lists keep growing {_after(last.grows_after)}. "
            "Such runs were cut short, and longer sentences were not tried."
        )
    elif not looping:
        yield "It cannot loop."


def _ambiguity(found: Findings) -> str:
    most = max(found.runs.values(), default=1)
    if most == 1:
        return "It has no spurious ambiguity: no tree has two runs."
    if most == inf:
        return "Its spurious ambiguity is unbounded: a loop gives some trees endlessly many runs."
    mean = sum(found.runs.values()) / len(found.runs)
    return (
        f"It has spurious ambiguity: on {_words(found)}, {mean:.2f} runs for each tree on average, and at most {most}."
    )


def _row(found: Findings) -> list[str]:
    trees = (found.length, len(found.trees), sum(map(is_projective, found.trees)), len(found.runs))
    runs = (sum(found.runs.values()), max(found.runs.values(), default=0))
    return list(map(str, (*trees, *runs, found.configurations, found.dead_ends)))


def _example(caption: str, heads: Heads) -> Iterator[str]:
    yield f"{caption} has the heads {list(heads)}:"
    yield indent(str(bare_tree(heads)), "  ")


def _words(found: Findings) -> str:
    return f"{found.length} word{'s' * (found.length > 1)}"


def _after(path: list[str] | None) -> str:
    return f"after `{' '.join(path)}`" if path else "at the start"
