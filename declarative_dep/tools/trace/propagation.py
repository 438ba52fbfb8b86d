"""The words' domains before and after constraint propagation, and what struck each value out."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest

from declarative_dep.drawing.terminal import tabulate
from declarative_dep.engines.prolog.constraint_engine import Choice, Propagation
from declarative_dep.structures.sentence import Sentence


def propagation_tables(sentence: Sentence, propagation: Propagation) -> Iterator[str]:
    domains, removals, is_consistent = propagation
    tables = _DomainTables(sentence, domains)
    yield "Domains from the D-rules, as <head, label>:"
    yield from tables.of(domains)
    yield ""
    yield "Struck out, in order:" if removals else "Nothing was struck out."
    yield from tabulate(
        (f"{value.word} {sentence.words[value.word - 1]}", tables.name(value), "by " + "; ".join(reasons))
        if value
        else ("", "", "nothing can satisfy " + "; ".join(reasons))
        for value, reasons in removals
    )
    yield ""
    yield "Domains after propagation:" if is_consistent else "Domains when propagation failed:"
    removed = {value for value, _ in removals}
    yield from tables.of([[value for value in domain if value not in removed] for domain in domains])


class _DomainTables:
    def __init__(self, sentence: Sentence, domains: Sequence[Sequence[Choice]]) -> None:
        self._words = sentence.words
        self._readings = [{value.reading: None for value in domain} for domain in domains]

    def of(self, domains: Sequence[Sequence[Choice]]) -> list[str]:
        columns = [
            ["position", "word", "category", "values"],
            *(
                [
                    str(position),
                    word,
                    " | ".join(dict.fromkeys(r.category or "_" for r in readings)),
                    *self._names(domain),
                ]
                for position, (word, readings, domain) in enumerate(zip(self._words, self._readings, domains), 1)
            ),
        ]
        return tabulate(zip_longest(*columns, fillvalue=""))

    def name(self, value: Choice) -> str:
        """Readings are named only where a word has several."""
        own = f" as {value.reading}" if len(self._readings[value.word - 1]) > 1 else ""
        heads = f" as {value.head_reading}" if value.head and len(self._readings[value.head - 1]) > 1 else ""
        return f"<{value.head}{heads}, {value.label}>{own}"

    def _names(self, domain: Sequence[Choice]) -> list[str]:
        return list(map(self.name, domain)) or ["none"]
