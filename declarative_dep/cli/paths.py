"""`ddep paths`: show the dependency path between two words, or search a treebank for a pattern."""

from argparse import ArgumentParser, Namespace
from itertools import product

from declarative_dep.cli import options
from declarative_dep.cli.console import Exit, plural, results, tell, with_progress
from declarative_dep.formats.tables import write_rows
from declarative_dep.treebanks.collapsing import basic, collapsed, propagated
from declarative_dep.treebanks.dependencies import dependency_tree
from declarative_dep.treebanks.paths import Graph, Hop, Path, PathPattern


def declare(parser: ArgumentParser) -> None:
    options.add_treebank(parser)
    wanted = parser.add_mutually_exclusive_group()
    wanted.add_argument(
        "--between",
        nargs=2,
        metavar="WORD",
        type=options.typed,
        help="show the path between two words, given by form or position",
    )
    wanted.add_argument(
        "--pattern", type=options.typed, help="find paths such as '_ <nsubj interact >prep_with /PROPN'"
    )
    parser.add_argument("--collapse", action="store_true", help="turn prepositions and conjunctions into labels")
    parser.add_argument(
        "--propagate", action="store_true", help="collapse, and give each conjunct the relations of the first"
    )


def run(arguments: Namespace) -> Exit:
    pattern, found = None if arguments.pattern is None else PathPattern.read(arguments.pattern), 0
    with results(arguments.output) as stream:
        for number, sentence in enumerate(with_progress(options.treebank(arguments), stream), 1):
            tree = dependency_tree(sentence)
            words, arcs = tree.words, (tree.heads, tree.labels)
            edges = collapsed(words, *arcs) if arguments.collapse or arguments.propagate else basic(*arcs)
            graph = Graph(sentence, edges := propagated(edges) if arguments.propagate else edges)
            if pattern:
                paths = list(graph.matches(pattern))
            elif arguments.between:
                pairs = product(*map(graph.words, arguments.between))
                paths = [path for start, end in pairs if start != end and (path := graph.shortest(start, end))]
            else:
                paths = [Path(head, (Hop(False, label, word),)) for head, word, label in edges if head]
            write_rows(((number, path.start, path.end, path.shown(words)) for path in paths), stream)
            found += len(paths)
    tell(f"{plural(found, 'path')}.")
    return Exit.DONE if found else Exit.FAILED
