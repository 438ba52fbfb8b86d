"""Rules to Prolog clauses, each under the statement it came from."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, product

from declarative_dep.engines.prolog.compilers.conditions import COMPARISONS, Goals, conjunction, disjunction
from declarative_dep.engines.prolog.compilers.demands import breaches, counted_arc, counts_in, depth
from declarative_dep.engines.prolog.compilers.locality import aspects, is_local
from declarative_dep.formats.prolog import atom, listed, number, operand
from declarative_dep.language import conditions as c
from declarative_dep.language.patterns import Pattern
from declarative_dep.language.rules import Constraint, DRule, Rules, Settings, Statement, Valency
from declarative_dep.language.systems import Policy, Transition

_LINE = 100
_ATOM_OR_VARIABLE = re.compile(r"'(?:\\x\w+\\|\\.|[^'\\])*'|\b(?P<variable>[A-Z]\w*)")

_DECLARATIONS = """\
%!  drule(+Head, +Dep, -Label, +Side, -Weight) is nondet.
%!  valency(+Word, -Labels, -Least, -Most) is nondet.
%!  violation(?Constraint, ?Penalty, +Arc) is nondet.
%!  violation(?Constraint, ?Penalty, +Arc1, +Arc2) is nondet.
:- dynamic drule/5, valency/4, violation/3, violation/4, tree_violation//3, nonlocal/1, aspect/2.
"""
_ASPECTS_COMMENT = """\
%!  aspect(-Aspect, +Arc) is nondet.
%   All that the local two-word constraints ask about one arc. The chart treats arcs with the same aspects alike.
"""
_TREE_DECLARATIONS = """\
%!  tree_violation(?Constraint, ?Penalty, +Arc)// is nondet.
%   The dependent of Arc breaks the constraint if all the comparisons in the list hold.
%!  counted(+Number, +Arc) is semidet.
%   The counts under(Number) and below(Number) take in the dependent of Arc.
:- discontiguous tree_violation//3, counted/2.
"""


def compile_rules(rules: Rules) -> str:
    settings = rules.settings
    facts = [
        f"grammar_setting(trees, {'projective' if settings.projective else 'nonprojective'}).",
        f"grammar_setting(roots, {'one' if settings.single_root else 'many'}).",
        f"grammar_setting(case, {'sensitive' if settings.case_sensitive else 'ignored'}).",
        f"grammar_setting(constraints, {'some' if rules.constraints else 'none'}).",
        f"labels({listed(map(atom, labels(rules)))}).",
    ]
    on_trees = [constraint for constraint in rules.constraints if c.needs_tree(constraint.condition)]
    on_arcs = [constraint for constraint in rules.constraints if not c.needs_tree(constraint.condition)]
    constraints = sorted(on_arcs, key=lambda constraint: len(constraint.variables))
    blocks = [
        _DECLARATIONS,
        "\n".join(facts) + "\n",
        *(sourced(rule, _drule_clauses(rule, settings)) for rule in rules.drules),
        *(sourced(valency, _valency_clauses(valency, settings)) for valency in rules.valencies),
        *(sourced(constraint, [_violation_clause(constraint, settings)]) for constraint in constraints),
        *_tree_blocks(on_trees, settings),
        *(_locality_blocks(rules) if settings.projective else ()),
    ]
    return "\n".join(blocks)


def labels(rules: Rules) -> list[str]:
    return sorted(rules.labels)


def compile_query(query: c.Condition | None, settings: Settings) -> str:
    """Write a query as the term that queries.pl reads. Its tests may share variables, as each is copied first."""
    if query is None:
        return "true"
    is_split = len(c.references(query)) > 1 or c.needs_tree(query)
    match query:
        case c.Not(part) if is_split:
            return f"not({compile_query(part, settings)})"
        case c.And((part,)) | c.Or((part,)):
            return compile_query(part, settings)
        case c.And() | c.Or() if is_split:
            first, second = (compile_query(half, settings) for half in c.halves(query))
            return f"{'and' if isinstance(query, c.And) else 'or'}({first}, {second})"
        case c.NonProjective(word):
            return f"measured({word.reference}, 0 < strays)"
        case c.Compare(operator, c.Count() as count, c.Constant(int() | float() as bound)):
            return (
                f"measured({count.word.reference}, {_measure(count, settings)} {COMPARISONS[operator]} {number(bound)})"
            )
        case c.Compare(operator, c.Constant(int() | float() as bound), c.Count() as count):
            return (
                f"measured({count.word.reference}, {number(bound)} {COMPARISONS[operator]} {_measure(count, settings)})"
            )
    values = {count: f"Measured{index}" for index, count in enumerate(counts_in(query), 1)}
    goals = Goals(settings, dict(values.items()))
    body = ", ".join(goals.condition(query))
    term = f"test({listed(f'{word}-{goals.arc(word)}' for word in c.references(query) or [1])}, ({body}))"
    for count, value in values.items():
        term = f"with_value({count.word.reference}, {_measure(count, settings)}, {value}, {term})"
    return term


def _measure(count: c.Count, settings: Settings) -> str:
    arc, body = counted_arc(count, settings)
    return f"{depth(count)}({arc}, ({conjunction(body)}))"


def sourced(statement: Statement | Transition | Policy, clauses: Iterable[str]) -> str:
    """The clauses under a comment that quotes their statement."""
    quoted = f"{statement.place.file}:{statement.place.line}  {statement.text}"
    comment = "".join(f"% {''.join(filter(str.isprintable, line.expandtabs()))}\n" for line in quoted.split("\n"))
    return comment + "".join(clauses)


def clause(head: str, lines: Iterable[Sequence[str]], neck: str = ":-") -> str:
    """Each group of goals goes on one line, if it fits. A variable that occurs once becomes `_`."""
    body = [", ".join(goals) if len(", ".join(goals)) < _LINE else ",\n    ".join(goals) for goals in lines if goals]
    text = f"{head} {neck}\n    " + ",\n    ".join(body) + ".\n" if body else f"{head}.\n"
    uses = Counter(match["variable"] for match in _ATOM_OR_VARIABLE.finditer(text))
    return _ATOM_OR_VARIABLE.sub(lambda m: "_" if m["variable"] and uses[m["variable"]] == 1 else m[0], text)


def _drule_clauses(rule: DRule, settings: Settings) -> Iterator[str]:
    for heads, dependents in _alternatives(rule):
        goals = Goals(settings, {c.HeadOf("dep"): "Head", c.Word("dep"): "Dep"})
        shared = _repeated_variables([heads[0], dependents[0]])
        lines = [
            _any_of(goals, heads, "Head", shared, may_be_root=True),
            _any_of(goals, dependents, "Dep", shared, may_be_root=False),
            [] if rule.condition is None else goals.condition(rule.condition),
        ]
        weight = number(rule.weight)
        if rule.decay:
            decay = f"{'-' if rule.decay > 0 else '+'} {number(abs(rule.decay))} * (Distance - 1)"
            lines.append(["distance(Head, Dep, Distance)", f"Weight is {weight} {decay}"])
        names = [atom(label) for label in rule.labels_under(heads[0])]
        if len(names) > 1:
            lines.append([f"member(Label, {listed(names)})"])
        arguments = [
            "Head",
            "Dep",
            "Label" if len(names) > 1 else names[0],
            rule.side or "_",
            "Weight" if rule.decay else weight,
        ]
        yield clause(f"drule({', '.join(arguments)})", lines)


def _alternatives(rule: DRule) -> Iterable[tuple[Sequence[Pattern], Sequence[Pattern]]]:
    """Group a rule's patterns by clause. They share one unless they bind variables or differ in default label."""
    if any(feature.variable for pattern in (*rule.heads, *rule.dependents) for feature in pattern.features):
        return [([head], [dependent]) for head, dependent in product(rule.heads, rule.dependents)]
    return [(list(heads), rule.dependents) for _, heads in groupby(rule.heads, lambda head: head.is_root)]


def _any_of(goals: Goals, patterns: Sequence[Pattern], word: str, shared: set[str], may_be_root: bool) -> list[str]:
    names = [p.category for p in patterns if p.category and p.category != "root" and not p.features]
    if len(names) == len(patterns) > 1:
        return [f"category({word}, {word}Category)", f"memberchk({word}Category, {listed(map(atom, names))})"]
    return disjunction(goals.pattern(pattern, word, shared, may_be_root) for pattern in patterns)


def _repeated_variables(patterns: Iterable[Pattern]) -> set[str]:
    uses = Counter(feature.variable.name for pattern in patterns for feature in pattern.features if feature.variable)
    return {name for name, count in uses.items() if count > 1}


def _valency_clauses(valency: Valency, settings: Settings) -> Iterator[str]:
    for (names, least, most), pattern in product(valency.slots, valency.patterns):
        goals = Goals(settings, {c.Word(""): "Word"}).pattern(pattern, "Word", _repeated_variables([pattern]))
        yield clause(f"valency(Word, {listed(map(atom, names))}, {least}, {most})", [goals])


def _violation_clause(constraint: Constraint, settings: Settings) -> str:
    goals = Goals(settings)
    body = goals.condition(c.Not(constraint.condition))
    return clause(f"violation({_violation_arguments(constraint, goals)})", [[goal] for goal in body])


def _violation_arguments(constraint: Constraint, goals: Goals, namesakes: int = 0) -> str:
    """A constraint that has the name of earlier ones is numbered, so that a word can pay for each of them."""
    name = f"{operand(constraint.name)}/{namesakes + 1}" if namesakes else atom(constraint.name)
    penalty = "hard" if constraint.penalty is None else number(constraint.penalty)
    return ", ".join([name, penalty, *map(goals.arc, constraint.variables)])


def _locality_blocks(rules: Rules) -> Iterator[str]:
    pairs = [constraint for constraint in rules.constraints if len(constraint.variables) == 2]
    if searched := dict.fromkeys(constraint.name for constraint in pairs if not is_local(constraint)):
        facts = "".join(f"nonlocal({atom(name)}).\n" for name in searched)
        yield f"% Unrelated words can break these constraints, so they are checked during search.\n{facts}"
    clauses = []
    asked = dict.fromkeys(aspect for one in pairs if one.name not in searched for aspect in aspects(one))
    for index, aspect in enumerate(asked, 1):
        goals = Goals(rules.settings)
        body = [] if isinstance(aspect, c.Operand) else goals.condition(aspect)
        shown = f"{index}-{goals.value(aspect, body)}" if isinstance(aspect, c.Operand) else index
        clauses.append(clause(f"aspect({shown}, {goals.arc('x')})", [body]))
    if clauses:
        yield _ASPECTS_COMMENT + "".join(clauses)


def _tree_blocks(constraints: Sequence[Constraint], settings: Settings) -> Iterator[str]:
    """Each count is numbered, and its test stands under the first constraint that uses it."""
    if constraints:
        yield _TREE_DECLARATIONS
    measures: dict[c.Count, str] = {}
    names: Counter[str] = Counter()
    for constraint in constraints:
        tests = []
        for count in counts_in(constraint.condition):
            if count not in measures:
                measures[count] = f"{depth(count)}({len(measures) + 1})"
                arc, body = counted_arc(count, settings)
                tests.append(clause(f"counted({len(measures)}, {arc})", [body]))
        goals = Goals(settings)
        lines = [[goal] for goal in breaches(constraint.condition, False, goals, measures)]
        rule = clause(
            f"tree_violation({_violation_arguments(constraint, goals, names[constraint.name])})", lines, "-->"
        )
        names[constraint.name] += 1
        yield sourced(constraint, [rule, *tests])
