"""How many of a treebank's trees a grammar admits, which rules they use, and what blocks the others."""

from collections import Counter
from collections.abc import Iterator

from declarative_dep.drawing.terminal import tabulate
from declarative_dep.explain.blockers import Blocker, line_of, one_line
from declarative_dep.explain.explanation import Explainer
from declarative_dep.grammar import Grammar
from declarative_dep.language import printer
from declarative_dep.structures.sentence import Sentence
from declarative_dep.support.errors import DeclarativeDepError, Place
from declarative_dep.support.limits import Deadline
from declarative_dep.treebanks.parseval import percent


class Coverage:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar, self._rules = grammar, grammar.solver.rules
        self._explainer = Explainer(self._rules)
        self.trees = self.admitted = self.stopped = 0
        self._uses: Counter[Place] = Counter()
        self._blocked: Counter[object] = Counter()  # for each blocker, the number of trees that it blocks
        self._alone: Counter[object] = Counter()  # how many of those trees nothing else blocks
        self._examples: dict[object, tuple[Sentence, Blocker]] = {}

    def add(self, sentence: Sentence, deadline: Deadline) -> None:
        explainer = self._explainer
        if (gold := explainer.gold(sentence)) is None:
            kind = "bracketed" if self._rules.is_phrase_grammar else "CoNLL"
            raise DeclarativeDepError("this sentence has no tree", sentence.place, f"Give a {kind} treebank.")
        question = self._grammar.solver.question(sentence)
        blockers, used = explainer.misses.of_gold(question, gold, deadline)
        # Blockers that the same new rule would remove count as one, whichever old rule came nearest to each.
        keys = {(one.mend or one.key): one for one in blockers}
        for key, blocker in keys.items():
            if key not in self._examples or len(sentence) < len(self._examples[key][0]):
                self._examples[key] = sentence, blocker
        # The counts change last, so that a tree whose search is interrupted is in none of them.
        self.trees += 1
        self.admitted += not blockers
        self._uses.update(rule.place for rule in used)
        self._blocked.update(keys.keys())
        self._alone.update(keys.keys() if len(keys) == 1 else ())

    def add_stopped(self) -> None:
        """A tree whose search reached a limit counts as not admitted."""
        self.trees += 1
        self.stopped += 1

    def figures(self) -> dict[str, object]:
        blockers = [
            {
                "trees": trees,
                "alone": self._alone[key],
                "kind": blocker.kind,
                "example": str(sentence),
                "place": str(sentence.place),
                "why": str(blocker),
                "mend": blocker.mend,
            }
            for key, trees in self._blocked.most_common()
            for sentence, blocker in [self._examples[key]]
        ]
        rules = [{"place": place, "uses": uses, "rule": text} for uses, place, text in self._rule_uses()]
        share = percent(self.admitted, self.trees)
        totals = {"trees": self.trees, "admitted": self.admitted, "stopped": self.stopped, "coverage": share}
        return {**totals, "blockers": blockers, "rules": rules}

    def report(self, most: int | None) -> Iterator[str]:
        yield f"{self.admitted:,} of {self.trees:,} trees are admitted: {percent(self.admitted, self.trees):.2f}%."
        if self._blocked:
            yield f"\nBlockers, commonest first ({len(self._blocked.most_common(most))} of {len(self._blocked)}):"
        for key, trees in self._blocked.most_common(most):
            sentence, blocker = self._examples[key]
            yield f"\n{trees} blocked, {self._alone[key]} by this alone: {blocker.kind}"
            yield f'  {sentence.place}: "{sentence}"\n  {blocker}'
            yield from [f"  This would allow it: {blocker.mend}"] * bool(blocker.mend)
        uses = self._rule_uses()
        unused = sum(count == 0 for count, *_ in uses)
        yield f"\nUses of each rule ({len(uses[:most])} of {len(uses)}; {unused} unused):"
        yield from tabulate((str(count), place, text) for count, place, text in uses[:most])

    def _rule_uses(self) -> list[tuple[int, str, str]]:
        texts = {rule.place: one_line(rule.text) for rule in self._rules.drules}
        texts |= {rule.place: printer.phrase_rule(rule) for rule in self._rules.phrase_rules}
        return sorted(((self._uses[place], line_of(place), text) for place, text in texts.items()), key=lambda r: -r[0])
