"""Files of feature templates. Each line is one template: an optional kind and a colon, and then its atoms.

For example, `sibling: h.upos d.form` has the kind `sibling` and two atoms, each an attribute of one word.
"""

import os
from typing import NamedTuple

from declarative_dep.support.bundle import GRAMMARS
from declarative_dep.support.errors import DeclarativeDepError, Place, choices
from declarative_dep.support.files import read_text


class Template(NamedTuple):
    kind: str
    atoms: tuple[str, ...]
    place: Place

    def error(self, atom: str, cause: str, remedy: str = "") -> DeclarativeDepError:
        return DeclarativeDepError(cause, self.place._replace(column=self.place.text.find(atom) + 1), remedy)


class Templates(NamedTuple):
    """The name and text of a file of templates. A model stores the text, so it does not need the file."""

    name: str
    text: str

    @classmethod
    def load(cls, name: str) -> "Templates":
        bundled = {path.stem: path for path in sorted(GRAMMARS.glob("features/*.features"))}
        if not os.path.isfile(name) and name not in bundled:
            raise DeclarativeDepError(f"there is no file of features called {name}", remedy=choices(name, bundled))
        return cls(name, read_text(name if os.path.isfile(name) else bundled[name]))

    def of_kinds(self, *kinds: str) -> list[list[Template]]:
        """The templates of each kind, in the order given. A line that names no kind has the first."""
        found: dict[str, list[Template]] = {kind: [] for kind in kinds}
        for number, line in enumerate(self.text.split("\n"), 1):
            kind, _, atoms = line.partition("#")[0].rpartition(":")
            template = Template(kind.strip() or kinds[0], tuple(atoms.split()), Place(self.name, number, 1, line))
            if template.kind not in kinds:
                raise template.error(kind, f"this method has no features of the kind {kind}", choices(kind, kinds))
            found[template.kind] += [template] if template.atoms else []
        if not found[kinds[0]]:
            raise DeclarativeDepError("there are no features here", Place(self.name))
        return list(found.values())
