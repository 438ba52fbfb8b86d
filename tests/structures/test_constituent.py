from declarative_dep import Grammar


def test_a_tree_has_labels_features_spans_and_children():
    grammar = Grammar.from_text('s --> np[agr=?a], gap, "swim". np[agr=[num=pl]] --> "the", "fish". gap --> [].')
    top = grammar.best("the fish swim")[0].tree
    subject, gap, verb = top.children
    assert (top.label, top.span, gap.span, gap.children, verb) == ("s", (0, 3), (2, 2), (), "swim")
    assert (subject.features, subject.span, subject.children) == ({"agr": {"num": "pl"}}, (0, 2), ("the", "fish"))


def test_a_dependency_analysis_has_the_tree_of_its_brackets():
    (clause,) = Grammar.load("waiter").best("bring the meal")[0].tree.children
    verb, phrase = clause.children
    assert (verb.children, phrase.span) == (("bring",), (1, 3))
