from declarative_dep.cli import options
from declarative_dep.cli.console import results
from declarative_dep.grammar import Grammar


def command(
    grammar: options.GrammarName,
    output: options.Output = None,
    encoding: options.Encoding = None,
    limits: options.Limits = None,
) -> None:
    """Write the grammar as one Prolog file, which offers parse(+Words, -Analysis) in plain swipl."""
    program = Grammar.load(grammar, encoding=encoding).to_prolog()
    with results(output) as stream:
        stream.write(program)
