from argparse import ArgumentParser, Namespace

from declarative_dep.cli import options
from declarative_dep.cli.console import Exit, plural, results, tell, with_progress
from declarative_dep.formats import conll
from declarative_dep.formats.brackets import gold_phrases
from declarative_dep.formats.head_rules import read_head_rules
from declarative_dep.formats.writing import writing
from declarative_dep.trees.dependency import is_projective
from declarative_dep.trees.treebank import bare, with_heads


def declare(parser: ArgumentParser) -> None:
    options.add_treebank(parser)
    options.add_format(parser, "conllu")
    parser.add_argument("--heads", metavar="FILE", help="a table of head rules, in place of the bundled penn.heads")
    parser.add_argument("--bare", action="store_true", help="drop traces, function tags and annotations from phrases")


def run(arguments: Namespace) -> Exit:
    head_rules, lifted = read_head_rules(arguments.heads), 0
    with results(arguments.output) as stream, writing(arguments.format, stream) as writer:
        for number, sentence in enumerate(with_progress(options.treebank(arguments), stream), 1):
            if sentence.phrases:
                tree = gold_phrases(sentence)
                if arguments.format in ("conllu", "jsonl"):
                    tree = with_heads(tree, head_rules)
                writer.tree(bare(tree) if arguments.bare and tree.nodes[0].head is None else tree, number)
            elif arguments.format == "conllu":
                conll.annotated_tree(sentence)  # a damaged tree is not passed on
                stream.write(conll.write_sentence(sentence))
            else:
                writer.tree(arcs := conll.gold_tree(sentence), number)
                lifted += arguments.format == "brackets" and not is_projective(arcs.heads)
    if lifted:
        tell(f"Crossing arcs were lifted in {plural(lifted, 'tree')}, since brackets cannot cross.")
    return Exit.DONE
