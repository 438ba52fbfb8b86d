"""`ddep check`: look for likely mistakes in a grammar, and say what it costs to parse."""

import warnings
from argparse import ArgumentParser, Namespace

from declarative_dep.cli import options
from declarative_dep.cli.console import Exit, plural, results, tell
from declarative_dep.engines.solver import Solver
from declarative_dep.tools.check.costs import cost_report
from declarative_dep.tools.check.findings import check
from declarative_dep.tools.check.programs import ProgramCheck


def declare(parser: ArgumentParser) -> None:
    options.add_grammar(parser)
    options.add_files(parser)


def run(arguments: Namespace) -> Exit:
    with warnings.catch_warnings(record=True) as notices:
        rules = options.load_rules(arguments, arguments.encoding)
    program = ProgramCheck(Solver(rules)) if rules.program else None
    found = program.findings() if program else check(rules)
    findings = [*(str(notice.message) for notice in notices), *map(str, found)]
    with results(arguments.output) as stream:
        stream.writelines(f"{finding}\n" for finding in findings)
    for line in program.notes() if program else cost_report(rules) if rules.drules or rules.phrase_rules else ():
        tell(line)
    tell(f"{rules.name}: {plural(len(findings) or 'no', 'finding')}.")
    return Exit.FAILED if findings else Exit.DONE
