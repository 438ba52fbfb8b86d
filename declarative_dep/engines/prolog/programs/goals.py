"""Goals over a compiled grammar, with the user's own programs beside it."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from typing import Any

from declarative_dep.engines.prolog.compilers.book_facts import book_facts
from declarative_dep.engines.prolog.compilers.methods import TABLED, phrase_method
from declarative_dep.engines.prolog.compilers.standalone import standalone_program
from declarative_dep.engines.prolog.programs.process import PROGRAM_RUNTIME, load_request
from declarative_dep.engines.prolog.programs.toplevel import Toplevel
from declarative_dep.language.rules import Rules
from declarative_dep.support.files import MEGABYTE, FilePath
from declarative_dep.support.limits import Deadline, limit


def toplevel_for(
    rules: Rules, programs: Sequence[FilePath], deadline: Deadline, show: Callable[[str], object] | None = None
) -> Toplevel:
    """A Prolog process with the grammar, the whole runtime, the programs, and the plain facts that they lack.

    A grammar that is itself a program is there with its own clauses, still in the sandbox.
    """
    toplevel = Toplevel(show, runtime=[PROGRAM_RUNTIME] if rules.program else [])
    if not rules.impurity:
        method = phrase_method("top_down") if rules.is_phrase_grammar else TABLED
        toplevel.load_compiled(standalone_program(rules, method, whole=True))
    if own := rules.program:
        toplevel.prepare(f"call(ddep_programs:{load_request(own.file, own.text, own.options)}, _)")
        toplevel.prepare(f"ddep_programs:offer({str(own.options.trust).lower()}, {limit('prolog_mb') * MEGABYTE})")
    for path in programs:
        toplevel.consult(path, deadline)
    toplevel.offer_facts(list(dict.fromkeys([*book_facts(rules), *book_facts(rules, with_sides=False)])))
    return toplevel


class Queries:
    """Runs each open query in its own process. The process that finished last is reused for the next query."""

    def __init__(self, rules: Rules) -> None:
        self._rules = rules
        self._idle: dict[object, Toplevel] = {}

    def solutions(self, goal: str, programs: Sequence[FilePath], deadline: Deadline) -> Iterator[dict[str, Any]]:
        key = (os.getpid(), *((os.path.abspath(p), os.path.exists(p) and os.stat(p).st_mtime_ns) for p in programs))
        toplevel = self._idle.pop(key, None) or toplevel_for(self._rules, programs, deadline)
        try:
            with closing(toplevel.solutions(goal, deadline, unbound=lambda name: None)) as solutions:
                yield from (solution.values for solution in solutions)
        finally:
            self._idle = {key: toplevel}
