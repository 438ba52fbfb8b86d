from declarative_dep import Grammar, read_sentences
from declarative_dep.language.printer import print_rules
from declarative_dep.language.readers.grammar import read_rules

HOUSES = """\
1\tházam\tház\tN\t_\tNumber=Plur|Number[psor]=Sing\t0\troot\t_\t_

1\tházunk\tház\tN\t_\tNumber=Sing|Number[psor]=Plur\t0\troot\t_\t_
"""


def test_a_layered_feature_is_matched_and_looked_up(write):
    sentences = list(read_sentences(write("houses.conllu", HOUSES)))
    for text in ("root -> N[Number[psor]=Sing].", "root -> N if dep[Number[psor]] = Sing."):
        grammar = Grammar.from_text(text)
        for engine in ("prolog", "python"):
            assert [grammar.count(sentence, engine=engine) for sentence in sentences] == [1, 0]


def test_it_is_the_same_name_as_in_backticks_and_is_printed_plainly():
    assert print_rules(read_rules("root -> N[`Number[psor]`=Sing].")) == "root -> N[Number[psor]=Sing].\n"
