"""Reads `system` blocks from syntax trees."""

from collections.abc import Iterable, Iterator, Mapping

from lark import Token, Tree

from declarative_dep.language.conditions import Condition, Word
from declarative_dep.language.readers.conditions import ConditionReader, Scope
from declarative_dep.language.readers.source import Source, subtree, subtrees, tokens
from declarative_dep.language.systems import PRIORITY, Advice, Guard, Lists, Part, Policy, System, Transition
from declarative_dep.support.errors import DeclarativeDepError, choices, notify

_FUNCTIONS = {
    "transition": ("attached",),
    "oracle": ("attached", "complete", "waiting", "gold_head", "order"),
    "guide": ("attached", "can_head", "can_dominate"),
}
# Maps each bound variable to True if it stands for a segment of a list, and to False if it is one word.
_Names = dict[str, bool]
_CONSTANTS: _Names = {"root": False, "words": True}


def read_system(source: Source, node: Tree[Token]) -> System:
    return _SystemReader(source, node).system()


def check_distinct(things: Iterable[System | Transition | Policy], kind: str) -> None:
    seen: dict[str, System | Transition | Policy] = {}
    for thing in things:
        if (first := seen.setdefault(thing.name, thing)) is not thing:
            cause = f"there is already {kind} called {thing.name}, at {first.place}"
            raise DeclarativeDepError(cause, thing.place, "Rename or remove one of them.")


class _SystemReader:
    def __init__(self, source: Source, node: Tree[Token]) -> None:
        self._source, self._node = source, node
        self._lists = tuple(map(source.value, tokens(subtrees(node)[0])))

    def system(self) -> System:
        source, node = self._source, self._node
        initial = self._built(subtrees(subtrees(node, "initial")[0])[0], _CONSTANTS)
        transitions = [self._transition(child) for child in subtrees(node, "transition")]
        check_distinct(transitions, "a transition")
        named = {transition.name: transition for transition in transitions}
        oracles, guides = ([self._policy(child, named) for child in subtrees(node, k)] for k in ("oracle", "guide"))
        check_distinct(oracles, "a policy")
        check_distinct(guides, "a guide")
        if all(guide.name != PRIORITY for guide in guides):
            in_order = tuple(Advice(transition, Guard(None, None)) for transition in transitions)
            guides.insert(0, Policy(PRIORITY, in_order, source.place(node), "The transitions in their order."))
        return System(
            source.value(tokens(node)[0]),
            self._lists,
            initial,
            tuple(transitions),
            tuple(self._guard(child, dict(_CONSTANTS), "transition") for child in subtrees(node, "final")),
            oracles[0] if oracles else None,
            tuple(guides),
            source.place(node),
            source.quote(node),
        )

    def _transition(self, node: Tree[Token]) -> Transition:
        source, names = self._source, dict(_CONSTANTS)
        before, after = self._matched(subtrees(node)[0], names), self._built(subtrees(node)[1], names)
        arc = None
        if written := subtree(node, "arc"):
            first, arrow, second = tokens(written)
            head, dependent = (first, second) if arrow == "->" else (second, first)
            arc = (self._bound(head, False, names).name, self._bound(dependent, False, names).name)
            if arc[1] in ("root", arc[0]):
                raise source.error(dependent, f"{dependent} cannot depend on {head}", "Write arc HEAD -> DEPENDENT.")
        condition = self._condition(node, names, "transition")
        return Transition(str(tokens(node)[0]), before, after, arc, condition, source.place(node), source.quote(node))

    def _policy(self, node: Tree[Token], transitions: Mapping[str, Transition]) -> Policy:
        advice = []
        for child in subtrees(node):
            name = tokens(child)[0]
            if name not in transitions:
                # Only a warning, so that one can take a transition out of a system and see what happens.
                cause = f"there is no transition called {name}, so this advice is never followed"
                notify(cause, self._source.place(name), choices(name, transitions))
                continue
            names = {part.name: part.is_segment for parts in transitions[name].before for part in parts} | _CONSTANTS
            advice.append(Advice(transitions[name], self._guard(child, names, node.data)))
        return Policy(
            str([*tokens(node), "oracle"][0]), tuple(advice), self._source.place(node), self._source.quote(node)
        )

    def _guard(self, node: Tree[Token], names: _Names, kind: str) -> Guard:
        written = subtree(node, "lists")
        return Guard(None if written is None else self._matched(written, names), self._condition(node, names, kind))

    def _condition(self, node: Tree[Token], names: _Names, kind: str) -> Condition | None:
        words = {name: Word(name) for name, is_segment in names.items() if not is_segment and name not in ("root", "_")}
        reader = ConditionReader(self._source, Scope(words, run_functions=_FUNCTIONS[kind]))
        return None if node.children[-1] is None else reader.condition(node.children[-1])

    def _matched(self, node: Tree[Token], names: _Names) -> Lists:
        """Reads list patterns that a configuration must match, and adds their variables to `names`."""
        for joined in node.find_data("joined"):
            if len(joined.children) > 1 or subtree(joined, "turned"):
                raise self._source.error(joined, "++ and reverse belong after =>", "Match a list as [a, b | Rest].")
        lists = self._parts_of_lists(node)
        for token, is_segment, _ in (part for parts in lists for part in parts if part[0] != "_"):
            names.setdefault(self._source.value(token), is_segment)
            self._bound(token, is_segment, names)
        return tuple(tuple(Part(self._source.value(t), is_segment) for t, is_segment, _ in parts) for parts in lists)

    def _built(self, node: Tree[Token], names: _Names) -> Lists:
        return tuple(
            tuple(
                self._bound(token, is_segment, names)._replace(is_reversed=turned)
                for token, is_segment, turned in parts
            )
            for parts in self._parts_of_lists(node)
        )

    def _bound(self, token: Token, is_segment: bool, names: _Names) -> Part:
        name = self._source.value(token)
        if name not in names:
            raise self._source.error(
                token, f"{name} stands for nothing here", f"The names here are {', '.join(names)}."
            )
        if names[name] != is_segment:
            if is_segment:
                raise self._source.error(token, f"{name} is a word, not a list", f"The list of it alone is [{name}].")
            raise self._source.error(token, f"{name} is a list, not a word", f"Put it after a bar: [w | {name}].")
        return Part(name, is_segment)

    def _parts_of_lists(self, node: Tree[Token]) -> list[list[tuple[Token, bool, bool]]]:
        if len(node.children) != len(self._lists):
            cause = f"this system has {len(self._lists)} lists, and here are {len(node.children)}"
            raise self._source.error(node, cause, f"Give one for each of {', '.join(self._lists)}.")
        return [list(self._parts(joined)) for joined in subtrees(node)]

    def _parts(self, joined: Tree[Token]) -> Iterator[tuple[Token, bool, bool]]:
        """Yields each name in a list expression, whether it stands for a segment, and whether it is reversed."""
        for child in joined.children:
            if isinstance(child, Token):
                yield child, True, False
            elif child.data == "turned":
                function, name = tokens(child)
                if function != "reverse":
                    raise self._source.error(function, f"{function} is no function of lists", "There is only reverse.")
                yield name, True, True
            else:
                yield from ((name, False, False) for names in subtrees(child, "names") for name in tokens(names))
                yield from (part for tail in subtrees(child, "joined") for part in self._parts(tail))
