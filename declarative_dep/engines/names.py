"""The engine behind each name, such as `prolog:arc_eager`, and the grammars that each one refuses."""

from functools import lru_cache
from typing import Any

from declarative_dep.engines.interface import Engine, SystemOracle
from declarative_dep.language.carrying import growing_rule
from declarative_dep.language.productions import productions_of
from declarative_dep.language.programs import Impurity
from declarative_dep.language.rules import Rules, Settings
from declarative_dep.language.systems import System
from declarative_dep.support.bundle import bundled_systems
from declarative_dep.support.errors import DeclarativeDepError, choices

_NAMES = ("prolog", "prolog:constraints", "python", "python:eisner", "python:cky", "python:mst")
_PHRASE_NAMES = (
    "prolog",
    "prolog:shift_reduce",
    "prolog:earley",
    "prolog:cky",
    "python",
    "python:earley",
    "python:cky",
)


def make_engine(name: str, rules: Rules) -> Engine[Any]:
    if name == "prolog" and rules.program and program_obstacle(rules):
        from declarative_dep.engines.prolog.programs.engine import ProgramEngine

        return ProgramEngine(rules.program, rules.settings)
    side, method = _checked(name, rules)
    if rules.is_phrase_grammar and side == "python":
        from declarative_dep.engines.python.phrases.engine import PhraseDeduction

        return PhraseDeduction(productions_of(rules), method or None)
    if rules.is_phrase_grammar:
        from declarative_dep.engines.prolog.phrase_engine import PhraseBacktracking

        return PhraseBacktracking(rules, method or "top_down")
    if side == "python":
        from declarative_dep.engines.python.dependency.engine import Deduction

        return Deduction(rules, method or None)
    if method == "constraints":
        from declarative_dep.engines.prolog.constraint_engine import ConstraintEngine

        return ConstraintEngine(rules)
    if method:
        from declarative_dep.engines.prolog.transition_engine import TransitionEngine

        return TransitionEngine(rules, _system(method, rules))
    from declarative_dep.engines.prolog.engine import Backtracking

    return Backtracking(rules)


def program_obstacle(rules: Rules) -> Impurity | None:
    """Returns the reason why `prolog` runs the clauses of a program, and does not parse by rules made from them."""
    if rules.program and not rules.impurity and (rule := growing_rule(productions_of(rules))):
        return Impurity("a term that can grow while no word is read", rule.place)
    return rules.impurity


def standalone(name: str, rules: Rules, whole: bool = False) -> str:
    """Returns the text of a self-contained Prolog program that parses as the named engine does."""
    from declarative_dep.engines.prolog.compilers import methods
    from declarative_dep.engines.prolog.compilers.standalone import standalone_program

    rules.require_pure("compiling")
    side, method = _checked(name, rules)
    if side == "python":
        raise DeclarativeDepError(f"{name} is not a Prolog engine, so it cannot be compiled")
    if rules.is_phrase_grammar:
        return standalone_program(rules, methods.phrase_method(method or "top_down"), whole)
    if method in ("", "constraints"):
        return standalone_program(rules, methods.CONSTRAINTS if method else methods.TABLED, whole)
    return standalone_program(rules, methods.transition_method(_system(method, rules), rules.settings), whole)


def default_system_engine(rules: Rules) -> str:
    """Names the engine for the grammar's first system, or for a bundled system that builds its kind of trees."""
    if rules.is_phrase_grammar:
        raise DeclarativeDepError(f"{rules.name} is a phrase grammar, and transition systems build dependencies")
    bundled = "arc_eager" if rules.settings.projective else "covington"
    return f"prolog:{rules.systems[0].name if rules.systems else bundled}"


def python_engine(rules: Rules) -> str:
    """Names the engine that `python` stands for under this grammar."""
    if rules.is_phrase_grammar:
        return "python:earley"
    return "python:eisner" if rules.settings.projective else "python:mst"


def engine_names(rules: Rules) -> tuple[str, ...]:
    if rules.impurity:
        return ("prolog",)
    if rules.is_phrase_grammar:
        return _PHRASE_NAMES
    return (*_NAMES, *(f"prolog:{system}" for system in (*(own.name for own in rules.systems), *bundled_systems())))


def _checked(name: str, rules: Rules) -> tuple[str, str]:
    rules.require_pure(f"the engine {name}")
    if not (rules.drules or rules.phrase_rules or rules.sample_entries):
        raise DeclarativeDepError(
            f"{rules.name} has no rules", remedy="Add some, such as `root -> verb.` or `s --> np, vp.`"
        )
    if name not in ("prolog", "python") and name not in (names := engine_names(rules)):
        if name not in (*_NAMES, *_PHRASE_NAMES, *(f"prolog:{system}" for system in bundled_systems())):
            raise DeclarativeDepError(f"there is no engine called {name}", remedy=choices(str(name), names))
        kind = "has no D-rules, so it is a phrase grammar" if rules.is_phrase_grammar else "is a dependency grammar"
        raise DeclarativeDepError(f"{rules.name} {kind}, which {name} cannot parse", remedy=choices("", names))
    if name == "prolog:shift_reduce" and (empty := next((r for r in rules.phrase_rules if not r.children), None)):
        cause = "prolog:shift_reduce cannot parse with an empty rule, which it could apply for ever"
        raise DeclarativeDepError(cause, empty.place, "Use prolog:earley or prolog.")
    side, _, method = name.partition(":")
    return side, method


def _system(name: str, rules: Rules) -> System:
    from declarative_dep.language.readers.grammar import find_system

    system = find_system(name, rules)
    if not rules.settings.projective and not _can_cross(system):
        cause = f"prolog:{name} cannot build crossing arcs, and {rules.name} allows them"
        raise DeclarativeDepError(cause, remedy="Use prolog:covington, prolog:swap or prolog.")
    return system


@lru_cache
def _can_cross(system: System) -> bool:
    """The answer is kept, because finding it takes longer than parsing a short sentence."""
    from declarative_dep.engines.python.transitions.sketches import Sketches

    return Sketches(system).can_cross()


def make_oracle(side: str, system: System, settings: Settings) -> SystemOracle:
    if side == "prolog":
        from declarative_dep.engines.prolog.transition_engine import PrologOracle

        return PrologOracle(system, settings)
    from declarative_dep.engines.python.transitions.oracles import Oracle

    return Oracle(system, settings)
