"""Templates over a parser's state, compiled to the tables that the kernel reads."""

import re

import numpy as np

from declarative_dep.learning.columns import BUILT_IN, Columns
from declarative_dep.learning.templates import Template, Templates
from declarative_dep.learning.transition.kernels import guides, machine
from declarative_dep.learning.transition.system_tables import SystemTables
from declarative_dep.support.errors import DeclarativeDepError, choices

_STEPS = {
    "head": machine.HEAD,
    "left": machine.LEFT,
    "left2": machine.LEFT2,
    "right": machine.RIGHT,
    "right2": machine.RIGHT2,
}
_STEPS |= {"before": guides.BEFORE, "after": guides.AFTER}
_FIELDS = {"label": machine.LABEL, "lefts": machine.LEFTS, "rights": machine.RIGHTS}
_FIELDS |= {"left_labels": machine.LEFT_LABELS, "right_labels": machine.RIGHT_LABELS}
_CALL = re.compile(r"(can|distance)\((\S+)\)")
_ORIGIN = re.compile(r"([TQ])(\d{1,3})|(\w+)\[(\d{1,3})\]")


class StateFeatures:
    def __init__(self, templates: Templates, system: SystemTables, is_split: bool = True) -> None:
        """If `is_split`, `label:` templates score classes and the others score transitions.

        If not, all score classes.
        """
        self._system, self._addresses = system, list[tuple[int, int, int]]()
        plain, labelled = templates.of_kinds("transition", "label")
        self.templates = [*plain, *labelled]
        owners = {atom: template for template in reversed(self.templates) for atom in template.atoms}
        self.atoms = list(dict.fromkeys(atom for template in self.templates for atom in template.atoms))
        self.columns = Columns(name for atom in self.atoms if (name := atom.rpartition(".")[2])[:1].isupper())
        atoms = [self._atom(atom, owners[atom]) for atom in self.atoms]
        rows = [[self.atoms.index(atom) for atom in template.atoms] for template in self.templates] + [[]]  # the bias
        longest = max(map(len, rows))
        self.tables = guides.FeatureTables(
            np.array(self._addresses, np.int64).reshape(-1, 3),
            np.array([*atoms, (guides.CONSTANT, 0, 0)], np.int64),
            np.array([row + [len(atoms)] * (longest - len(row)) for row in rows], np.int64),
            len(plain) if labelled and is_split else 0,
        )

    def _atom(self, atom: str, template: Template) -> tuple[int, int, int]:
        if call := _CALL.fullmatch(atom):
            names = [transition.name for transition in self._system.system.transitions]
            if call[1] == "distance":
                first, _, second = call[2].partition(",")
                return guides.DISTANCE, self._address(first, template), self._address(second, template)
            if call[2] not in names:
                raise template.error(atom, f"the system has no transition called {call[2]}", choices(call[2], names))
            return guides.CAN, names.index(call[2]), 0
        path, _, name = atom.rpartition(".")
        address = self._address(path or atom, template)
        if name in BUILT_IN or (path and name[:1].isupper()):
            return guides.COLUMN, address, self.columns.index(name)
        if name not in (*_FIELDS, "position"):
            raise template.error(atom, f"a word has no attribute called {name}", choices(name, [*BUILT_IN, *_FIELDS]))
        return (guides.POSITION, address, 0) if name == "position" else (guides.FIELD, address, _FIELDS[name])

    def _address(self, path: str, template: Template) -> int:
        earlier, _, last = path.rpartition(".")
        lists = self._system.system.lists
        if earlier and last in _STEPS:
            row = (self._address(earlier, template), _STEPS[last], 0)
        elif (origin := _ORIGIN.fullmatch(path)) and origin[3] in (None, *lists):
            place = (lists.index(origin[3]), int(origin[4])) if origin[3] else self._focus(origin[1], int(origin[2]))
            row = (guides.IN_A_LIST, *place)
        else:
            remedy = f"Start from T0, Q0 or {lists[0]}[0], and go on by {', '.join(_STEPS)}."
            raise template.error(path, f"{path} is no word of the parser's state", remedy)
        self._addresses += [row] * (row not in self._addresses)
        return self._addresses.index(row)

    def _focus(self, letter: str, number: int) -> tuple[int, int]:
        """T0 and Q0 are the earlier and the later word of the system's first arc; the input is its last list."""
        arcs = [arc for arc in self._system.arcs if arc and machine.ROOT_LIST not in (arc[0][0], arc[1][0])]
        if not arcs:
            raise DeclarativeDepError("this system joins no two words", self._system.system.place)
        last = len(self._system.system.lists) - 1
        top, following = sorted(arcs[0], key=lambda place: (place[0], place[1] if place[0] == last else -place[1]))
        if letter == "T":
            return top[0], top[1] + number
        return (following[0], following[1] + number) if number == 0 or following[0] == last else (last, number - 1)
