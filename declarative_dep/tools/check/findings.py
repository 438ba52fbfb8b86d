"""Likely mistakes in a grammar, found without any sentence."""

from pathlib import Path

from declarative_dep.language.rules import Rules
from declarative_dep.support.bundle import GRAMMARS
from declarative_dep.support.errors import Place
from declarative_dep.tools.check import classes as class_checks
from declarative_dep.tools.check import constraints as constraint_checks
from declarative_dep.tools.check import drules as drule_checks
from declarative_dep.tools.check import entries as entry_checks
from declarative_dep.tools.check import phrases as phrase_checks
from declarative_dep.tools.check import typos
from declarative_dep.tools.check.typos import Finding


def check(rules: Rules) -> list[Finding]:
    """One slip sets off several checks, so a line that has a typo is spared the rest."""
    # A bundled word list is a treebank's data, which nobody who includes it can correct.
    bundled = {file.name for file in rules.lexicon_files if Path(file.path).is_relative_to(GRAMMARS)}
    rules = rules.inlined()
    if not (rules.drules or rules.phrase_rules or rules.entries or rules.systems):
        return [Finding(Place(rules.name, 1, 1), "this grammar has no rules")]
    slips = list(typos.findings(rules))
    lines = {finding.place[:2] for finding in slips}
    checks = [phrase_checks] if rules.is_phrase_grammar else [drule_checks, constraint_checks]
    others = (finding for one in (*checks, class_checks, entry_checks) for finding in one.findings(rules))
    found = {*slips, *(finding for finding in others if finding.place[:2] not in lines)}
    return sorted(finding for finding in found if finding.place.file not in bundled)
