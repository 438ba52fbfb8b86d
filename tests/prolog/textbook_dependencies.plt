:- use_module(library(plunit)).
:- use_module(textbook_support).
:- use_module('../../prolog/textbook/dependency_shift_reduce').
:- use_module('../../prolog/textbook/nivre', []).
:- use_module('../../prolog/textbook/guided_nivre', [partial_nivre_parser/3]).
:- use_module('../../prolog/textbook/lexicalised_nivre', []).
:- use_module('../../prolog/textbook/nivre_features').
:- use_module('../../prolog/textbook/covington', []).
:- use_module('../../prolog/textbook/covington_projective', []).
:- use_module('../../prolog/textbook/covington_oracle').

table_13_2([sh, sh, la, sh, la, ra, sh, la, ra]).

% With a rule that allows every arc, the number of trees has a closed form.
projective_trees(Length, Count) :-
    nth1(Length, [1, 2, 7, 30, 143], Count).

any_tree(Module, Length, Words, Graph) :-
    facts([drule(x, x, dep)]),
    anonymous(Length, Pairs),
    tagged(Pairs, Words),
    Module:parse(Words, Graph).

:- begin_tests(dependency_shift_reduce).

test(the_printed_query, Graphs == [[ d(w(brought, 3), w(meal, 5), object),
                                     d(w(meal, 5), w(the, 4), determinative),
                                     d(w(brought, 3), w(waiter, 2), subject),
                                     d(w(waiter, 2), w(the, 1), determinative) ]]) :-
    facts([oriented]),
    findall(Graph, shift_reduce([w(the, 1), w(waiter, 2), w(brought, 3), w(the, 4), w(meal, 5)], Graph), Graphs).

test(the_trace, Steps == [shift, 'left arc', shift, 'left arc', shift, shift, 'left arc', 'right arc']) :-
    facts([oriented]),
    trace_lines(shift_reduce([w(the, 1), w(waiter, 2), w(brought, 3), w(the, 4), w(meal, 5)], _), Lines),
    pairs_keys(Lines, Steps).

test(every_projective_tree_once, [forall(projective_trees(Length, Expected)), Count == Expected]) :-
    facts([drule(x, x, dep, _), word(x, x)]),
    findall(w(x, Position), between(1, Length, Position), Words),
    count(shift_reduce(Words, _), Count).

test(partial_graphs_have_their_own_name, Graphs == [[d(w(ran, 2), w(he, 1), subject)], []]) :-
    facts([oriented]),
    Words = [w(he, 1), w(ran, 2), w(the, 3)],
    \+ shift_reduce(Words, _),
    findall(Graph, partial_shift_reduce(Words, Graph), Graphs).

test(a_word_keeps_one_tag, fail) :-
    facts([oriented, word(order, noun), word(order, verb)]),
    shift_reduce([w(the, 1), w(order, 2), w(he, 3)], _).

test(a_root_rule_is_obeyed, fail) :-
    facts([oriented, drule(root, verb, root, right)]),
    shift_reduce([w(the, 1), w(meal, 2)], _).

test(bare_words, Reason == not_a_word(the, 'w(meal, 1)')) :-
    facts([oriented]),
    refusal(shift_reduce([the, meal], _), Reason).

:- end_tests(dependency_shift_reduce).

:- begin_tests(nivre, [setup(facts([waiter]))]).

test(the_printed_query, Transitions == Expected) :-
    table_13_2(Expected), sentence(Sentence), graph(Graph),
    nivre:nivre_parser(Sentence, Transitions, Graph).

test(replay, Heads == [2, 3, 0, 5, 3]) :-
    table_13_2(Transitions), sentence(Sentence), graph(Gold),
    nivre:nivre_parser(Sentence, Transitions, Graph),
    heads(Graph, Heads),
    nivre:nivre_parser(Sentence, Transitions, Gold).

test(labelled_replay, Sorted == Gold) :-
    sentence(Sentence), graph(Gold),
    nivre:nivre_parser(Sentence, [sh, sh, la-det, sh, la-sub, ra-root, sh, la-det, ra-obj], Graph),
    msort(Graph, Sorted).

test(illegal_or_unfinished, [forall(member(Steps, [[sh], [la], [sh, la, sh], [sh, sh, re], [hop]])), fail]) :-
    tagged([root/'ROOT', go/'VB'], Sentence),
    nivre:nivre_parser(Sentence, Steps, _).

test(transitions_of_another_graph, fail) :-
    sentence(Sentence), graph(Graph),
    nivre:nivre_parser(Sentence, [sh, ra, ra, ra, ra, ra], Graph).

test(the_oracle_builds_just_the_projective_trees, Built == Projective) :-
    findall(Heads, ( any_tree(covington_projective, 5, _, Graph), heads(Graph, Heads) ), All),
    msort(All, Projective),
    findall(Heads,
            (   any_tree(covington, 5, Words, Graph),
                Sentence = [w([id=0, form=root, postag='ROOT'])|Words],
                nivre:nivre_parser(Sentence, Transitions, Graph),
                Transitions \== [fail],
                nivre:nivre_parser(Sentence, Transitions, Replayed),
                heads(Replayed, Heads)
            ),
            Found),
    msort(Found, Built).

test(crossing_arcs, Transitions == [fail]) :-
    tagged([root/'ROOT', a/x, b/x, c/x], Sentence),
    nivre:nivre_parser(Sentence, Transitions, [w([id=1, head=3]), w([id=2, head=0]), w([id=3, head=2])]).

test(refusals, Reasons == [no_mode, no_root]) :-
    tagged([root/'ROOT', go/'VB'], [Root, Word]),
    maplist(refusal, [nivre:nivre_parser([Root, Word], _, _), nivre:nivre_parser([Word], [sh], _)], Reasons).

:- end_tests(nivre).

:- begin_tests(features, [setup(facts([waiter]))]).

test(table_13_4, Rows == [ [nil, nil, 'ROOT', 'DT']-sh, ['ROOT', nil, 'DT', 'NN']-sh,
                           ['DT', 'ROOT', 'NN', 'VBD']-(la-det), ['ROOT', nil, 'NN', 'VBD']-sh,
                           ['NN', 'ROOT', 'VBD', 'DT']-(la-sub), ['ROOT', nil, 'VBD', 'DT']-(ra-root),
                           ['VBD', 'ROOT', 'DT', 'NN']-sh, ['DT', 'VBD', 'NN', nil]-(la-det),
                           ['VBD', 'ROOT', 'NN', nil]-(ra-obj) ]) :-
    sentence(Sentence), graph(Graph), feature_set(four, Features),
    feature_vectors(Sentence, Graph, Features, Rows).

test(table_13_6_sees_only_the_arcs_so_far, Values == [ brought, nil, nil, 'VBD', nil, root, 'ROOT', meal, nil, nil,
                                                       'NN', nil, nil, nil, nil, nil, root, sub, sub, det ]) :-
    sentence(Sentence), graph(Graph), feature_set(rich, Features),
    feature_vectors(Sentence, Graph, Features, Rows),
    last(Rows, Values-_).

:- end_tests(features).

:- begin_tests(guided_nivre).

test(the_printed_graph, Runs == [Expected-[ w([id=5, form=meal, head=3, deprel=object]),
                                            w([id=4, form=the, head=5, deprel=determinative]),
                                            w([id=3, form=brought, head=0, deprel=root]),
                                            w([id=2, form=waiter, head=3, deprel=subject]),
                                            w([id=1, form=the, head=2, deprel=determinative]) ]]) :-
    facts([penn, waiter]),
    table_13_2(Expected), sentence(Sentence),
    findall(Transitions-Graph, guided_nivre:nivre_parser(Sentence, Transitions, Graph), Runs).

test(the_lookahead_shifts_before_it_reduces, Transitions == [sh, sh, la, ra, sh, la, ra]) :-
    facts([penn]),
    tagged([root/'ROOT', he/'PRP', brought/'VBD', the/'DT', meal/'NN'], Sentence),
    once(partial_nivre_parser(Sentence, Transitions, _)).

test(every_projective_tree_once, [forall(( member(M, [guided_nivre, lexicalised_nivre]),
                                           projective_trees(Length, Expected) )), Count == Expected]) :-
    facts([drule(x, x, dep, _)]),
    anonymous(Length, Pairs),
    tagged([root/'ROOT'|Pairs], Sentence),
    count(M:nivre_parser(Sentence, _, _), Count).

test(two_roots_are_only_a_partial_result, Heads == [0, 0]) :-
    facts([penn]),
    tagged([root/'ROOT', ran/'VBD', ran/'VBD'], Sentence),
    \+ guided_nivre:nivre_parser(Sentence, _, _),
    once(partial_nivre_parser(Sentence, _, Graph)),
    heads(Graph, Heads).

attachments(Module, Preposition, Heads) :-
    tagged([root/'ROOT', brought/'VBD', meal/'NN', Preposition/'IN', day/'NN'], Sentence),
    setof(Head, Steps^Graph^( Module:nivre_parser(Sentence, Steps, Graph), heads(Graph, [0, 1, Head, 3]) ), Heads).

test(exercise_13_1, Heads == [[2], [1], [1, 2], [1, 2]]) :-
    facts([lexicalised]),
    maplist(attachments, [lexicalised_nivre, lexicalised_nivre, lexicalised_nivre, guided_nivre], [of, to, on, of],
            Heads).

:- end_tests(guided_nivre).

:- begin_tests(covington).

waiter(Words) :-
    facts([undirected]),
    tagged([the/det, waiter/noun, brought/verb, a/det, meal/noun], Words).

test(the_printed_query, First == [ w([id=1, form=the, postag=det, head=2, deprel=det]),
                                   w([id=2, form=waiter, postag=noun, head=3, deprel=subject]),
                                   w([id=3, form=brought, postag=verb, head=0, deprel='ROOT']),
                                   w([id=4, form=a, postag=det, head=2, deprel=det]),
                                   w([id=5, form=meal, postag=noun, head=3, deprel=subject]) ]) :-
    waiter(Words),
    once(covington:parse(Words, First)).

test(backtracking_finds_the_right_tree, Count == 16) :-
    waiter(Words),
    count(covington:parse(Words, _), Count),
    once(( covington:parse(Words, Graph),
           heads(Graph, [2, 3, 0, 5, 3]),
           Graph = [_, w([_, _, _, _, deprel=subject]), _, _, w([_, _, _, _, deprel=object])] )).

test(the_waiter_ran, set(Heads == [[2, 3, 0]])) :-
    facts([undirected]),
    tagged([the/det, waiter/noun, ran/verb], Words),
    covington:parse(Words, Graph),
    heads(Graph, Heads).

test(every_tree_once, [forall(between(1, 5, Length)), [Count, Distinct] == [Expected, Expected]]) :-
    Expected is Length ** (Length - 1),
    count(any_tree(covington, Length, _, _), Count),
    count(distinct(Graph, any_tree(covington, Length, _, Graph)), Distinct).

test(every_projective_tree_once, [forall(projective_trees(Length, Expected)), Count == Expected]) :-
    count(any_tree(covington_projective, Length, _, _), Count).

test(the_printed_projective_query, Results =@= Expected) :-
    facts([undirected_words]),
    findall(Result, limit(2, covington_projective:parse([the, waiter, brought, a, meal], Result)), Results),
    findall([ w(the, determiner, waiter, determinative), w(waiter, noun, brought, subject), w(brought, verb, _, _),
              w(a, determiner, meal, determinative), w(meal, noun, brought, Label) ],
            member(Label, [subject, object]),
            Expected).

test(table_13_8, Actions == [ la-det, noact, la-subject, noact, noact,
                              noact, noact, ra-det, noact, noact, ra-subject ]) :-
    waiter(Words),
    once(covington:parse(Words, Graph)),
    gold_actions(Words, Graph, Examples),
    pairs_values(Examples, Actions),
    last(Examples, [wordlist, brought, verb, meal, noun, 2]-_).

test(bare_words, Word == the) :-
    facts([undirected]),
    refusal(covington:parse([the, meal], _), not_a_word(Word, _)).

:- end_tests(covington).
