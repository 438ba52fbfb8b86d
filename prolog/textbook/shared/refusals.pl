:- module(textbook_refusals, [refuse/1]).

/** <module> What a program says when it cannot use its input
*/

:- multifile prolog:message//1.

%!  refuse(+Reason) is failure.
refuse(Reason) :-
    print_message(warning, textbook(Reason)),
    fail.

prolog:message(textbook(Reason)) -->
    reason(Reason).

reason(missing(Shape)) -->
    ['This parser needs facts such as ~w, and there are none. Consult your grammar first.'-[Shape]].
reason(empty(Category)) -->
    ['~q can be empty, so shift-reduce would never stop. Use earley.pl for this grammar.'-[Category]].
reason(cycle(Category)) -->
    ['Unary rules lead from ~q back to itself, so shift-reduce would never stop. Use earley.pl.'-[Category]].
reason(not_normal(Fact)) -->
    ['~q is not in Chomsky normal form: CYK needs two categories in a rule and one word in an entry.'-[Fact]].
reason(dot_category) -->
    ['A category named \'.\' cannot be told from the dot of an arc. Rename it, or use split_earley.pl.'].
reason(not_a_word(Term, Shape)) -->
    ['~q is not a word for this parser, which takes terms such as ~w.'-[Term, Shape]].
reason(no_root) -->
    ['The sentence must start with w([id=0, form=root, postag=\'ROOT\']).'].
reason(no_mode) -->
    ['Give either the transitions or the graph. To parse with D-rules, use guided_nivre.pl.'].
