:- use_module(library(plunit)).
:- use_module(textbook_support).
:- use_module('../../prolog/textbook/collins').
:- use_module('../../prolog/textbook/covington_projective').
:- use_module('../../prolog/textbook/eisner').

:- begin_tests(eisner).

test(exercise_13_6, Heads-Total == [0, 1, 1, 3]-32) :-
    facts([scores]),
    eisner(4, user:score, Heads, Total).

test(no_tree, [forall(member(Length, [0, 2])), fail]) :-
    facts([score(0, 1, 1), score(0, 2, 1)]),
    eisner(Length, user:score, _, _).

random_scores(Length, Scores) :-
    findall(score(Head, Dep, Weight),
            ( between(0, Length, Head), between(1, Length, Dep), Head =\= Dep, random_between(-99, 99, Weight) ),
            Scores).

total(Heads, Total) :-
    aggregate_all(sum(Weight), ( nth1(Dep, Heads, Head), user:score(Head, Dep, Weight) ), Total).

test(no_tree_beats_it, [forall(( between(1, 5, Length), between(1, 10, Seed) )), Total == Best]) :-
    set_random(seed(Seed)),
    random_scores(Length, Scores),
    facts([drule(x, x, dep)|Scores]),
    anonymous(Length, Pairs),
    tagged(Pairs, Words),
    findall(Sum-Tree, ( parse(Words, Graph), heads(Graph, Tree), total(Tree, Sum) ), Trees),
    max_member(Best-_, Trees),
    eisner(Length, user:score, Heads, Total),
    memberchk(Total-Heads, Trees).

:- end_tests(eisner).

:- begin_tests(collins, [setup(facts([counts]))]).

test(to_takes_the_verb, Links == [0-root, 1-object, 1-loc, 3-pcomp]) :-
    collins_parser([w(bring, verb), w(meal, noun), w(to, prep), w(table, noun)], Links, Probability),
    close_to(Probability, 0.9 * 0.8 * 0.8).

test(of_takes_the_noun, Links == [0-root, 1-object, 2-mod, 3-pcomp]) :-
    collins_parser([w(bring, verb), w(meal, noun), w(of, prep), w(day, noun)], Links, Probability),
    close_to(Probability, 0.9 * 0.8).

test(unseen_words_back_off, Links == [0-root, 1-object, 2-mod, 3-pcomp]) :-
    collins_parser([w(serve, verb), w(fish, noun), w(of, prep), w(week, noun)], Links, _).

test(back_off, forall(member(Dep-Head-Expected,
                             [ w(to, prep)-w(meal, noun)-(1 / 5),
                               w(to, prep)-w(soup, noun)-((1 + 13) / (5 + 15)),
                               w(of, prep)-w(fish, noun)-((5 + 13) / (5 + 15)),
                               w(on, prep)-w(fish, noun)-((1 + 5 + 13) / (5 + 5 + 15)) ]))) :-
    findall(Relation-P, estimate(Relation, Dep, Head, -1, P), [(mod)-Probability]),
    close_to(Probability, Expected).

test(a_pair_seen_but_never_linked_does_not_back_off, fail) :-
    estimate(_, w(of, prep), w(bring, verb), -2, _).

test(no_tree, fail) :-
    collins_parser([w(to, prep), w(to, prep)], _, _).

test(bare_words, Reason == not_a_word(bring, 'w(meal, noun)')) :-
    refusal(collins_parser([bring], _, _), Reason).

:- end_tests(collins).
