:- use_module(library(plunit)).
:- use_module(textbook_support).
:- use_module('../../prolog/textbook/shift_reduce', []).
:- use_module('../../prolog/textbook/reversed_stack', []).
:- use_module('../../prolog/textbook/earley', []).
:- use_module('../../prolog/textbook/split_earley', []).
:- use_module('../../prolog/textbook/earley_trees').
:- use_module('../../prolog/textbook/cyk', []).
:- use_module('../../prolog/textbook/probabilistic_cyk', [best_tree/4]).

stack_parser(Module) :-
    member(Module, [shift_reduce, reversed_stack]).

chart_parser(Module) :-
    member(Module, [earley, split_earley]).

:- begin_tests(shift_reduce).

test(the_printed_queries, [forall(( stack_parser(M), member(Goal, [[s], [np, vp]]) )), Count == 1]) :-
    facts([clauses]),
    count(M:shift_reduce([the, waiter, brought, the, meal], Goal), Count).

test(the_printed_order, [forall(stack_parser(M)), Stacks == [[s], [np, vp], [np, v]]]) :-
    facts([clauses]),
    findall(Stack, limit(3, M:shift_reduce([the, waiter, slept], Stack)), Stacks).

test(table_11_1, Rows == [ shift-[the], reduce-[d], shift-[d, waiter], reduce-[d, n], reduce-[np],
                           shift-[np, brought], reduce-[np, v], shift-[np, v, the], reduce-[np, v, d],
                           shift-[np, v, d, meal], reduce-[np, v, d, n], reduce-[np, v, np], reduce-[np, vp],
                           reduce-[s] ]) :-
    facts([clauses]),
    once(shift_reduce:shift_reduce_steps([the, waiter, brought, the, meal], [s], Steps)),
    findall(Action-Stack, member(step(Action, Stack, _), Steps), Rows).

test(a_trace_shows_the_dead_end) :-
    facts([clauses]),
    trace_lines(shift_reduce:shift_reduce([the, waiter, brought, the, meal], [s]), Lines),
    memberchk(shift-[s, the], Lines).

test(no_parse, [forall(( stack_parser(M), member(Words, [[], [waiter, the, slept], [np, vp]]) )), fail]) :-
    facts([clauses]),
    M:shift_reduce(Words, [s]).

test(once_for_each_tree, [forall(stack_parser(M)), Count == 14]) :-
    facts([rule(s, [s, s]), word(s, [s])]),
    count(M:shift_reduce([s, s, s, s, s], [s]), Count).

test(exercise_11_1, Before-After =@= [vp, np|Below]-[s|Below]) :-
    facts([clauses]),
    once(reversed_stack:reversed_rule(Before, After)).

test(exercise_11_2, Steps == [step(reduce, [d], [meals]), step(reduce, [d, d], [meals]),
                              step(reduce, [d, d, d], [meals])]) :-
    facts([empty_determiner]),
    shift_reduce:first_steps([meals], 3, Steps).

test(exercise_11_3, [forall(stack_parser(M)), Count == 1]) :-
    facts([clauses]),
    count(M:shift_reduce([the, waiter, brought, all, the, meals], [s]), Count).

test(refusals, [forall(( stack_parser(M),
                         member(Facts-Expected, [ [empty_determiner]-empty(d),
                                                  [clauses, rule(v, [s]), rule(s, [vp])]-cycle(vp),
                                                  []-missing('rule(np, [d, n])'),
                                                  [rule(s, [v]), word(ran, v)]-missing('word(n, [meal])') ]) )),
                Reason == Expected]) :-
    facts(Facts),
    refusal(M:shift_reduce([meals], _), Reason).

:- end_tests(shift_reduce).

:- begin_tests(earley).

table_11_5([ start-arc(start, ['.', np], 0, 0),
             predictor-arc(np, ['.', d, n], 0, 0), predictor-arc(np, ['.', d, a, n], 0, 0),
             predictor-arc(np, ['.', np, pp], 0, 0),
             scanner-arc(d, [the, '.'], 0, 1),
             completer-arc(np, [d, '.', a, n], 0, 1), completer-arc(np, [d, '.', n], 0, 1),
             scanner-arc(n, [meal, '.'], 1, 2), completer-arc(np, [d, n, '.'], 0, 2),
             completer-arc(np, [np, '.', pp], 0, 2), completer-arc(start, [np, '.'], 0, 2),
             predictor-arc(pp, ['.', prep, np], 2, 2),
             scanner-arc(prep, [of, '.'], 2, 3), completer-arc(pp, [prep, '.', np], 2, 3),
             predictor-arc(np, ['.', d, n], 3, 3), predictor-arc(np, ['.', d, a, n], 3, 3),
             predictor-arc(np, ['.', np, pp], 3, 3),
             scanner-arc(d, [the, '.'], 3, 4),
             completer-arc(np, [d, '.', a, n], 3, 4), completer-arc(np, [d, '.', n], 3, 4),
             scanner-arc(n, [day, '.'], 4, 5), completer-arc(np, [d, n, '.'], 3, 5),
             completer-arc(np, [np, '.', pp], 3, 5), completer-arc(pp, [prep, np, '.'], 2, 5),
             completer-arc(np, [np, pp, '.'], 0, 5),
             completer-arc(np, [np, '.', pp], 0, 5), completer-arc(start, [np, '.'], 0, 5),
             predictor-arc(pp, ['.', prep, np], 5, 5)   % the printed table stops before this one
           ]).

test(table_11_5_and_exercise_11_4, Lines-Oldest == Table-Arcs) :-
    facts([noun_phrases]),
    table_11_5(Table),
    pairs_values(Table, Arcs),
    trace_lines(earley:parse([the, meal, of, the, day], np, Chart), Lines),
    reverse(Chart, Oldest).

test(the_printed_predictor_query, Chart == [arc(pp, ['.', prep, np], 2, 2), arc(np, [np, '.', pp], 0, 2)]) :-
    facts([noun_phrases]),
    earley:predictor(2, [arc(np, [np, '.', pp], 0, 2)], Chart).

test(the_completer_alone, New == arc(np, [d, '.', n], 0, 1)) :-
    earley:completer(1, [arc(d, [the, '.'], 0, 1), arc(np, ['.', d, n], 0, 0)], [New, _, _]).

test(the_printed_query_with_an_empty_determiner) :-
    facts([noun_phrases, word(d, []), word(n, [meals])]),
    earley:parse([meals, of, the, day], np, Chart),
    memberchk(arc(d, [[], '.'], 0, 0), Chart).

test(exercise_11_5, Rules == [[verb, np, '.'], [verb, np, '.', pp], [verb, np, pp, '.']]) :-
    facts([orders]),
    trace_lines(earley:parse([bring, the, meal, of, the, day], s, _), Lines),
    findall(Dotted, member(completer-arc(vp, Dotted, 0, 6), Lines), Found),
    msort(Found, Rules).

test(exercise_11_6, Split == Expected) :-
    facts([noun_phrases]),
    table_11_5(Table),
    findall(arc(C, Found, Wanted, From, To),
            ( member(_-arc(C, Dotted, From, To), Table), append(Found, ['.'|Wanted], Dotted) ),
            Arcs),
    msort(Arcs, Expected),
    split_earley:parse([the, meal, of, the, day], np, Chart),
    msort(Chart, Split).

test(no_parse, [forall(( chart_parser(M), member(Words, [[], [the, meal, of], [the, soup], [d, n]]) )), fail]) :-
    facts([noun_phrases]),
    M:parse(Words, np, _).

test(empty_phrases_long_entries_and_full_stops, forall(chart_parser(M))) :-
    facts([rule(s, [e, e, d, e, stop]), rule(e, [f, f]), rule(f, []), word(d, [all, the]), word(stop, ['.'])]),
    M:parse([all, the, '.'], s, _).

test(a_category_named_like_the_dot, Reason == dot_category) :-
    facts([rule(s, [v, '.']), word(v, [go]), word('.', ['.'])]),
    split_earley:parse([go, '.'], s, _),
    refusal(earley:parse([go, '.'], s, _), Reason).

test(exercise_11_7, Trees == [vp(verb(bring), np(Meal, Day)), vp(verb(bring), Meal, Day)]) :-
    facts([orders]),
    Meal = np(det(the), noun(meal)),
    Day = pp(prep(of), np(det(the), noun(day))),
    findall(Tree, parse_tree([bring, the, meal, of, the, day], vp, Tree), Found),
    msort(Found, Trees).

test(trees_are_catalan, Count == 42) :-
    facts([rule(s, [s, s]), word(s, [s])]),
    count(parse_tree([s, s, s, s, s, s], s, _), Count).

test(trees_with_a_cycle_and_an_empty_phrase, all(Tree == [np(d([]), n(meals))])) :-
    facts([empty_determiner, rule(np, [np])]),
    parse_tree([meals], np, Tree).

:- end_tests(earley).

:- begin_tests(cyk).

test(figure_11_19, Phrases == [np-1-3, np-1-6, np-4-6, np_pp-1-6, pp-3-6, s-0-3, s-0-6, vp-0-3, vp-0-6]) :-
    facts([orders_cnf]),
    cyk:parse([bring, the, meal, of, the, day], Chart),
    subset([arc(verb, [bring, '.'], 0, 1), arc(det, [the, '.'], 1, 2), arc(pp, [prep, np, '.'], 3, 6)], Chart),
    setof(C-From-To, Left^Right^member(arc(C, [Left, Right, '.'], From, To), Chart), Phrases).

test(one_word, Chart == [arc(np, [he, '.'], 0, 1)]) :-
    facts([orders_cnf]),
    cyk:parse([he], Chart).

test(other_rules_are_refused, Reason == not_normal(rule(s, [vp]))) :-
    facts([orders]),
    refusal(cyk:parse([he], _), Reason).

short_sentence(Words) :-
    between(1, 4, Length),
    length(Words, Length),
    maplist([Word]>>member(Word, [the, big, meal, he, bring, of]), Words).

test(the_normal_form_keeps_the_language, ByCyk == ByEarley) :-
    facts([orders]),
    findall(Words, ( short_sentence(Words), split_earley:parse(Words, s, _) ), ByEarley),
    memberchk([bring, of, he], ByEarley),
    facts([orders_cnf]),
    findall(Words,
            ( short_sentence(Words), cyk:parse(Words, Chart), length(Words, End), memberchk(arc(s, _, 0, End), Chart) ),
            ByCyk).

test(exercise_11_8, forall(member(C-Expected, [vp-0.00023328, s-0.000046656]))) :-
    facts([orders_cnf]),
    probabilistic_cyk:parse([bring, the, meal, of, the, day], Chart),
    findall(P-Split, member(arc(C, _, 0, 6, P, Split), Chart), [Probability-1]),
    close_to(Probability, Expected).

test(exercise_11_9, Tree == vp(verb(bring), np(np(det(the), noun(meal)), pp(prep(of), np(det(the), noun(day)))))) :-
    facts([orders_cnf]),
    best_tree([bring, the, meal, of, the, day], vp, Tree, Probability),
    close_to(Probability, 0.00023328).

test(a_likelier_rule_changes_the_tree, Shape == np_pp) :-
    facts([orders_cnf, rule(vp, [verb, np_pp], 0.2)]),
    best_tree([bring, the, meal, of, the, day], vp, vp(_, Object), Probability),
    functor(Object, Shape, _),
    close_to(Probability, 2 * 0.0001944).

test(probabilities_are_needed, Reason == missing('rule(np, [d, n], 0.3)')) :-
    facts([clauses]),
    refusal(best_tree([the, meal], np, _, _), Reason).

:- end_tests(cyk).
