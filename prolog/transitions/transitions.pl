:- module(ddep_transitions, [by_transitions/4, trace_answer/5]).
:- use_module('../dependency/arcs').
:- use_module('../dependency/analyses').
:- use_module('../dependency/queries').
:- use_module(backtracking).
:- use_module(oracles).
:- use_module(runs).

/** <module> The fast path for a transition system: the tabled parser proposes, and the system accepts

A system that reorders or revisits words has a vast number of runs that build the same few trees. So the tabled parser
proposes each analysis, and it is accepted if some run of the system builds it. When analyses are listed, backtracking
goes first for a fixed number of steps, so that the first ones come in the order of the system's own transitions.

An analysis that the tabled parser misses may be missed here too, so a comparison of engines uses backtracking.pl alone.

A step is Name-Id, with the Id of the arc that it builds, or Name-none.
*/

backtracking_allowance(2000).

%!  by_transitions(+Most, +Mode, +Domains, -Result) is nondet.
%   Once Most is given, this is an engine as analyses.pl describes them. The search for a run that builds one tree
%   may visit at most Most configurations.
by_transitions(Most, all, Domains, Analysis) :-
    analysis_run(Most, Domains, Analysis, _).
by_transitions(Most, random, Domains, Analysis) :-
    aimed_run(Most, random, Domains, _, Analysis, _).
by_transitions(Most, count, Domains, Count) :-
    aggregate_all(count, aimed_run(Most, all, Domains, _, _, _), Count).
by_transitions(Most, above(Ranking), Domains, Analysis) :-
    aimed_run(Most, above(Ranking), Domains, _, Analysis, _).

analysis_run(Most, Domains, [Score|Ids], Steps) :-
    backtracking_allowance(Allowance),
    once(findnsols(100, x, tabled(all, Domains, _), Some)),
    length(Some, AtLeast),
    AtLeast > 0,
    trie_new(Found),
    (   limit(Allowance, explore(Domains, Event)),
        (   AtLeast < 100,
            trie_property(Found, value_count(AtLeast))
        ->  !,                                  % every analysis has been found
            fail
        ;   Event = found([Score|Ids], Steps),
            trie_insert(Found, Ids)
        )
    ;   aimed_run(Most, all, Domains, Found, [Score|Ids], Steps)
    ).

% The tabled parser proposes an analysis, and Steps is a run that builds it. Found, if it is bound, is a trie of the
% analyses to leave out.
aimed_run(Most, Mode, Domains, Found, [Score|Ids], Steps) :-
    append(Domains, Choices),
    maplist(keyed_arc, Choices, Pairs),
    list_to_assoc(Pairs, Arcs),
    tabled(Mode, Domains, [Score|Ids]),
    \+ ( nonvar(Found), trie_lookup(Found, Ids, _) ),
    maplist(aim(Arcs), Ids, Words, Tree),
    run_to(Words, Tree, Most, Aimed),
    maplist(step_with_id(Ids), Aimed, Steps).

keyed_arc(choice(Id, Arc, _), Id-Arc).

aim(Arcs, Id, Word, Head-Label) :-
    get_assoc(Id, Arcs, arc(Word, word(_, Head, _, _), Label)).

step_with_id(Ids, Name-Dep, Name-Id) :-
    (   Dep == none
    ->  Id = none
    ;   nth1(Dep, Ids, Id)
    ).

%!  trace_answer(+Detail, +Most, +Grammar, +Question, -Answer) is nondet.
%   With the Detail `run`, each analysis is [Analysis, Steps]. With `search`, each event of backtracking is
%   [Analysis] or [Depth, Step, Outcome]. A step is its transition's number and its arc's Id, or -1.
trace_answer(Detail, Most, Grammar, question(Readings, Query), Answer) :-
    set_grammar(Grammar),
    sentence_words(Readings, Words),
    sentence_domains(Words, Whole),
    query_case(Query, Whole, Domains),
    (   Detail == run
    ->  analysis_run(Most, Domains, Analysis, Steps),
        maplist(step_numbers, Steps, Numbers),
        Answer = [Analysis, Numbers]
    ;   explore(Domains, Event),
        event_numbers(Event, Answer)
    ).

event_numbers(found(Analysis, _), [Analysis]).
event_numbers(step(Depth, Step, Outcome), [Depth, Numbers, Code]) :-
    step_numbers(Step, Numbers),
    once(nth0(Code, [taken, dead, repeated, overgrown], Outcome)).
