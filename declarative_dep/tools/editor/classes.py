"""Tells the uses of classes from categories and labels, which takes all the files of a grammar."""

from collections import defaultdict
from collections.abc import Iterable

from declarative_dep.tools.editor.spans import Role, Span


class Classes:
    def __init__(self, spans: Iterable[Span]) -> None:
        self.names: set[str] = set()
        self._members: defaultdict[str, set[str]] = defaultdict(set)
        used: defaultdict[Role, set[str]] = defaultdict(set)
        selective: set[str] = set()  # the classes that name a feature or a word
        for span in spans:
            if span.role is Role.CLASS:
                self.names.add(span.name)
            elif not span.owner:
                used[span.role].add(span.name)
            elif span.role is Role.CATEGORY:
                self._members[span.owner].add(span.name)
            elif span.role in (Role.FEATURE, Role.WORD):
                selective.add(span.owner)
        self._bare = {name for name in self.names if not self._with_members({name}) & selective}
        self.of_labels = self._with_members(used[Role.LABEL] & self._bare)
        self._only_labels = used[Role.LABEL] - used[Role.CATEGORY]

    def resolved(self, span: Span) -> Span:
        """A class's name becomes a class, and the member of a class of labels becomes a label."""
        if span.name in (self.names if span.role is Role.CATEGORY else self._bare):
            return span._replace(role=Role.CLASS, defines=False) if span.role in (Role.CATEGORY, Role.LABEL) else span
        is_bare_member = span.role is Role.CATEGORY and span.owner in self._bare
        if is_bare_member and (span.owner in self.of_labels or span.name in self._only_labels):
            return span._replace(role=Role.LABEL)
        return span

    def _with_members(self, names: set[str]) -> set[str]:
        found = set(names)
        while names := {member for name in names for member in self._members.get(name, ())} - found:
            found |= names
        return found
