"""`ddep test`: run a grammar's expectations, and files of good and bad sentences."""

from argparse import ArgumentParser, Namespace
from collections import Counter
from textwrap import indent

from declarative_dep.cli import options
from declarative_dep.cli.console import Exit, plural, tell
from declarative_dep.cli.progress import Progress, reporting
from declarative_dep.grammar import Grammar
from declarative_dep.language.rules import Rules
from declarative_dep.support.errors import DeclarativeDepError, LimitError
from declarative_dep.support.limits import Deadline
from declarative_dep.tools.expectations import Case, Failure, change, failure, file_cases, full_reason, own_cases

_VERIFIED_WORDS = 4


def declare(parser: ArgumentParser) -> None:
    options.add_grammar(parser)
    parser.add_argument(
        "files",
        metavar="FILE",
        nargs="*",
        help="a file of sentences that must parse; a leading * marks one that must not",
    )
    options.add_input(parser)
    options.add_files(parser)
    options.add_timeout(parser)
    parser.add_argument(
        "--against", metavar="OLD", help="show the analyses that each sentence gained or lost since this older grammar"
    )


def run(arguments: Namespace) -> Exit:
    grammar = Grammar(options.load_rules(arguments))
    old = arguments.against and Grammar(options.load_rules(arguments, source=arguments.against))
    cases = list(own_cases(grammar))
    cases += (
        case
        for path in filter(None, [*arguments.files, arguments.input])
        for case in file_cases(path, arguments.encoding)
    )
    if old:
        cases = list({case[1].tokens: case for case in reversed([*cases, *own_cases(old)])}.values())[::-1]
    if not cases and grammar.solver.rules.systems and not grammar.solver.rules.drules:
        return _verify_systems(grammar.solver.rules, arguments)
    if not cases:
        remedy = 'Add a line such as `expect "the waiter slept" parses 1.`, or name a file of sentences.'
        raise DeclarativeDepError(f"{arguments.grammar} has no expectations", remedy=remedy)
    tally: Counter[Exit] = Counter()
    failures: list[tuple[Case, Failure]] = []
    progress = Progress("sentence" if old else "test")
    with reporting(arguments.output, progress) as stream:
        with progress.until_stopped():
            for case in progress.each(cases):
                progress.step = f'at "{case[1]}"'
                try:
                    report = None
                    if old:
                        report = change(old, grammar, case[1], arguments.timeout)
                    elif failed := failure(grammar, case, arguments.timeout):
                        failures.append((case, failed))
                        report = failed.verdict
                    outcome = Exit.FAILED if report else Exit.DONE
                except LimitError as error:
                    report, outcome = error.cause, Exit.STOPPED
                    progress.limited += 1
                tally[outcome] += 1
                if report:
                    stream.write(f'{case[0].place}: "{case[1]}": {report}\n' + "\n" * bool(old))
                    stream.flush()
            for number, (case, failed) in enumerate(failures, 1):
                progress.step = f"explaining failure {number} of {len(failures)}"
                if reason := full_reason(grammar, failed, arguments.timeout):
                    print(f"\nWhy {case[0].place} fails:\n{indent(reason, '  ')}", file=stream, flush=True)
        progress.mark(stream)
    names = ("unchanged", "changed") if old else ("passed", "failed")
    stopped = f", {tally[Exit.STOPPED]} stopped" * bool(tally[Exit.STOPPED])
    counts = f"{tally[Exit.DONE]} {names[0]}, {tally[Exit.FAILED]} {names[1]}{stopped}"
    tell(f"{plural(tally.total(), 'sentence' if old else 'test')}: {counts}.")
    return progress.exit_code(max(tally, default=Exit.DONE))


def _verify_systems(rules: Rules, arguments: Namespace) -> Exit:
    """A file that holds only transition systems has no sentences to test, so its systems are verified."""
    from declarative_dep.tools.verify.report import report
    from declarative_dep.tools.verify.verdict import verify

    progress, failed = Progress("system"), 0
    with reporting(arguments.output, progress) as stream:
        with progress.until_stopped():
            for system in progress.each(rules.systems):
                progress.step = f"verifying {system.name}"
                verdict = verify(system, rules.settings, _VERIFIED_WORDS, Deadline(arguments.timeout))
                if not verdict.passes():
                    failed += 1
                    stream.writelines(f"{line}\n" for line in report(verdict))
        progress.mark(stream)
    tell(f"{plural(progress.done, 'system')} verified: {progress.done - failed} passed, {failed} failed.")
    return progress.exit_code(Exit.FAILED if failed else Exit.DONE)
