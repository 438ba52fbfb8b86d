"""Collapsed and propagated dependencies (de Marneffe et al. 2006), from UD trees and Stanford ones alike."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from declarative_dep.structures.heads import families

_SUBJECTS = ("nsubj", "nsubjpass", "csubj", "csubjpass")
_OBJECTS = ("obj", "dobj")


class Edge(NamedTuple):
    head: int
    word: int
    label: str


def basic(heads: Sequence[int], labels: Sequence[str]) -> list[Edge]:
    return [Edge(head, word, label) for word, (head, label) in enumerate(zip(heads, labels), 1)]


def collapsed(words: Sequence[str], heads: Sequence[int], labels: Sequence[str]) -> list[Edge]:
    """Prepositions and conjunctions leave the graph, and become part of a label: prep_with, conj_and."""
    dependents, edges = families(heads), {edge.word: edge for edge in basic(heads, labels)}
    gone: set[int] = set()

    def below(head: int, *kinds: str) -> list[int]:
        return [word for word in dependents[head] if _kind(labels[word - 1]) in kinds]

    def absorbed(word: int) -> str:
        parts = sorted([word, *below(word, "fixed", "mwe")])
        gone.update(parts)
        return "_".join(words[part - 1].lower() for part in parts)

    for head, word, label in basic(heads, labels):
        if _kind(label) == "prep" and (objects := below(word, "pobj")):
            edges[objects[0]] = Edge(head, objects[0], f"prep_{absorbed(word)}")
        elif _kind(label) in ("nmod", "obl") and (cases := [one for one in below(word, "case") if one < word]):
            edges[word] = Edge(head, word, f"prep_{'_'.join(map(absorbed, cases))}")
        elif _kind(label) == "conj":
            links = sorted(one for owner in (head, *below(head, "conj")) for one in below(owner, "cc") if one > head)
            if links:
                before = max((one for one in below(head, "conj") if one < word), default=head)
                link = next((one for one in links if one > before), links[-1])
                edges[word] = Edge(head, word, f"conj_{absorbed(link)}")
    return [edge._replace(head=_kept_above(edge.head, gone, heads)) for edge in edges.values() if edge.word not in gone]


def propagated(edges: Sequence[Edge]) -> list[Edge]:
    """Give each conjunct the first conjunct's relation to its head, and any subject and object that they share."""
    found = list(edges)
    for first, conjunct, label in sorted(edges):
        if label.partition("_")[0].partition(":")[0] == "conj":
            found += list(_shared(found, first, conjunct))
    return list(dict.fromkeys(found))


def _shared(edges: Sequence[Edge], first: int, conjunct: int) -> Iterator[Edge]:
    own = {_kind(edge.label) for edge in edges if edge.head == conjunct}
    for head, word, label in edges:
        if word == first and head and not label.startswith("conj"):
            yield Edge(head, conjunct, label)
        is_subject = _kind(label) in _SUBJECTS and own.isdisjoint(_SUBJECTS)
        is_object = _kind(label) in _OBJECTS and own.isdisjoint(_OBJECTS) and word > conjunct
        if head == first and (is_subject or is_object):
            yield Edge(conjunct, word, label)


def _kept_above(word: int, gone: set[int], heads: Sequence[int]) -> int:
    while word in gone:
        word = heads[word - 1]
    return word


def _kind(label: str) -> str:
    return label.partition(":")[0]
