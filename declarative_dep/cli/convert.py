"""`ddep convert`: write a treebank's trees in another format."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace

from declarative_dep.cli import options
from declarative_dep.cli.console import Exit, plural, results, tell, with_progress
from declarative_dep.formats import conll
from declarative_dep.formats.brackets import gold_phrases
from declarative_dep.formats.writing import writing
from declarative_dep.structures.dependency import is_projective
from declarative_dep.structures.penn import bare
from declarative_dep.structures.projection import lowered, pseudo_projective
from declarative_dep.structures.sentence import Sentence
from declarative_dep.treebanks.dependencies import dependency_tree
from declarative_dep.treebanks.head_rules import read_head_rules, with_heads


def declare(parser: ArgumentParser) -> None:
    options.add_treebank(parser)
    options.add_format(parser, "conllu, or brackets with --bare or --grammar")
    parser.add_argument("--heads", metavar="FILE", help="a table of head rules, in place of the bundled penn.heads")
    parser.add_argument("--bare", action="store_true", help="drop traces, function tags and annotations from phrases")
    change = parser.add_mutually_exclusive_group()
    change.add_argument(
        "--lift", action="store_true", help="make trees projective, and record the lifted arcs in their labels"
    )
    change.add_argument("--lower", action="store_true", help="restore the crossing arcs that --lift recorded")
    change.add_argument("--grammar", help="list this headed grammar's phrase trees that fit each dependency tree")
    options.add_loading(parser)


def run(arguments: Namespace) -> Exit:
    if arguments.grammar:
        return _fit_phrases(arguments)
    head_rules, crossing = read_head_rules(arguments.heads), 0
    name = options.output_format(arguments, "brackets" if arguments.bare else "conllu")
    change = pseudo_projective if arguments.lift else lowered if arguments.lower else None
    with results(arguments.output) as stream, writing(name, stream) as writer:
        for number, sentence in enumerate(with_progress(options.treebank(arguments), stream), 1):
            if sentence.phrases:
                tree = gold_phrases(sentence)
                if name in ("conllu", "jsonl"):
                    tree = with_heads(tree, head_rules)
                writer.tree(bare(tree) if arguments.bare and tree.nodes[0].head is None else tree, number)
            elif name == "conllu" and not change:
                conll.annotated_tree(sentence)  # raises an error if the tree is damaged
                stream.write(conll.write_sentence(sentence, None if _is_conllu(sentence) else number))
            else:
                arcs = conll.gold_tree(sentence)
                heads, labels = change(arcs.heads, arcs.labels) if change else (arcs.heads, arcs.labels)
                writer.tree(replace(arcs, heads=tuple(heads), labels=tuple(labels)), number)
                crossing += name == "brackets" and not is_projective(heads)
    if crossing:
        tell(f"Crossing arcs were lifted in {plural(crossing, 'tree')}, since brackets cannot cross.")
    return Exit.DONE


def _is_conllu(sentence: Sentence) -> bool:
    """A file that is CoNLL-U already is copied byte for byte, even if it lacks comments that UD requires."""
    return sentence.place is not None and sentence.place.file.lower().removesuffix(".gz").endswith(".conllu")


def _fit_phrases(arguments: Namespace) -> Exit:
    from declarative_dep.grammar import Grammar

    grammar, outcome = Grammar(options.load_rules(arguments)), Exit.DONE
    with results(arguments.output) as stream, writing(options.output_format(arguments, "brackets"), stream) as writer:
        for number, sentence in enumerate(with_progress(options.treebank(arguments), stream), 1):
            rank = 0
            for rank, tree in enumerate(grammar.phrases(sentence, dependency_tree(sentence).heads), 1):
                writer.tree(tree, number, rank)
            if not rank:
                tell(f"{sentence.place}: no phrase tree has the dependencies of sentence {number}")
                writer.failure(sentence, number, "no phrase tree fits")
                outcome = Exit.FAILED
    return outcome
