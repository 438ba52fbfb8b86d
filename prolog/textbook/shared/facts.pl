:- module(textbook_facts, [needs/1, fact/1, phrase_rule/2, entry/2, word_tag/2, d_rule/4, root_rule/2]).
:- use_module(refusals).

/** <module> The student's grammar, as facts in the module user

word/2 has two argument orders: word(Category, Words) for phrases and word(Form, Tag) for dependencies.
Only the first has a list in it, so both can be loaded at once.
*/

% Without this, make/0 would take the argument for a goal of this module, and report it as undefined.
:- meta_predicate fact(+).

%!  needs(+Kinds) is semidet.
%   Succeeds if the student's program has facts of each kind. If not, says which are missing and fails.
needs(Kinds) :-
    forall(member(Kind, Kinds),
           (   sample(Kind, Goal, Shape),
               ( call(Goal) -> true ; refuse(missing(Shape)) )
           )).

sample(rules, phrase_rule(_, _), 'rule(np, [d, n])').
sample(entries, entry(_, _), 'word(n, [meal])').
sample(weighted_rules, fact(rule(_, _, _)), 'rule(np, [d, n], 0.3)').
sample(weighted_entries, fact(word(_, _, _)), 'word(n, [meal], 0.3)').
sample(tags, word_tag(_, _), 'word(meal, noun)').
sample(d_rules, d_rule(_, _, _, _), 'drule(verb, noun, object, right)').
sample(pair_counts, fact(pair_count(_, _, _, _)), 'pair_count(w(meal, noun), w(bring, verb), -1, 5)').
sample(link_counts, fact(link_count(_, _, _, _, _)), 'link_count(object, w(meal, noun), w(bring, verb), -1, 4)').

%!  fact(+Goal) is nondet.
%   Calls Goal if the student has defined it. SWI-Prolog has a rule/2 and a rule/3 of its own, which do not count.
fact(Goal) :-
    current_predicate(_, user:Goal),
    \+ predicate_property(user:Goal, built_in),
    call(user:Goal).

%!  phrase_rule(?Category, ?Parts) is nondet.
%   From rule/2, or from rule/3 without its probability.
phrase_rule(Category, Parts) :-
    (   fact(rule(Category, Parts))
    ;   fact(rule(Category, Parts, _))
    ),
    is_list(Parts).

%!  entry(?Category, ?Words) is nondet.
%   From word/2, or from word/3 without its probability.
entry(Category, Words) :-
    (   fact(word(Category, Words))
    ;   fact(word(Category, Words, _))
    ),
    is_list(Words).

%!  word_tag(?Form, ?Tag) is nondet.
word_tag(Form, Tag) :-
    distinct(Form-Tag, fact(word(Form, Tag))),
    \+ is_list(Tag).

%!  d_rule(?HeadTag, ?DepTag, ?Label, ?Side) is nondet.
%   Side is where the dependent stands. A drule/3 allows both sides.
d_rule(HeadTag, DepTag, Label, Side) :-
    (   fact(drule(HeadTag, DepTag, Label, Side))
    ;   fact(drule(HeadTag, DepTag, Label))
    ).

%!  root_rule(+Tag, -Label) is nondet.
%   A word with this tag may head the sentence. Where no D-rule names the root, any word may.
root_rule(Tag, Label) :-
    (   under_root(_, _)
    ->  distinct(Label, under_root(Tag, Label))
    ;   Label = 'ROOT'
    ).

under_root(Tag, Label) :-
    d_rule(Head, Tag, Label, right),
    ( Head == 'ROOT' ; Head == root ).
