:- module(ddep_transitions, [by_transitions/4, trace_answer/5]).
:- use_module('../dependency/words').
:- use_module('../dependency/arcs').
:- use_module('../dependency/analyses').
:- use_module(oracles).
:- use_module('../dependency/partial_trees').
:- use_module('../dependency/queries').
:- use_module(runs).
:- use_module(sketches).

/** <module> Parsing by backtracking over a transition system

Transitions are tried in the order in which they are written. Each configuration is visited once, and only if every
word can still get a head. Even so, a system that reorders or revisits words has a vast number of runs that build
the same few trees. Backtracking is therefore allowed a fixed number of steps. After that, the tabled parser proposes
each analysis that has not been found, and it is accepted if some run of the system builds it. This changes the
order of the analyses, but not which ones are found.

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

% explore(+Domains, -Event): what happens in a depth-first search, in order. An event is found(Analysis, Steps)
% or step(Depth, Step, Outcome).
explore(Domains, Event) :-
    bare_tree(Domains, Ids, Bare),
    foldl(first_reading, Domains, Words, Bare, Partial),
    new_run(Words, none, Run),
    start_lists(Run, Lists),
    trie_new(Seen),
    trie_insert(Seen, Lists-Ids),
    explore_from(Lists, Partial, [], exploring(Run, Ids, Seen), Event).

% A word's reading is normally fixed when an arc to it is built. If a condition of the system looks at readings,
% they are chosen before the run starts.
first_reading(Domain, Word, Partial0, Partial) :-
    findall(Dep, member(choice(_, arc(Dep, _, _), _), Domain), Deps),
    sort(Deps, Readings),
    grammar(System),
    (   System:inspects_readings
    ->  member(Word, Readings),
        fix_reading(Word, Partial0, Partial)
    ;   Readings = [Word|_],
        Partial = Partial0
    ).

explore_from(Lists, partial(Score, [], _, _), Path, exploring(Run, Ids, _), found([Score|Ids], Steps)) :-
    is_finished(Run, Lists),
    reverse(Path, Steps).
explore_from(Lists0, Partial0, Path, Exploring, Event) :-
    Exploring = exploring(Run, Ids, Seen),
    step(Name, Run, Lists0, Lists, Arc),
    arc_choice(Arc, Partial0, Choice, Id),
    length(Path, Depth),
    (   advance(Choice, Run, Lists0, Lists, Partial0, Partial)
    ->  (   is_overgrown(Run, Lists)
        ->  Event = step(Depth, Name-Id, overgrown)
        ;   trie_insert(Seen, Lists-Ids)
        ->  (   Event = step(Depth, Name-Id, taken)
            ;   explore_from(Lists, Partial, [Name-Id|Path], Exploring, Event)
            )
        ;   Event = step(Depth, Name-Id, repeated)
        )
    ;   Event = step(Depth, Name-Id, dead)
    ).

arc_choice(none, _, none, none).
arc_choice((Head->Dep), partial(_, Open, _, _), Choice, Id) :-
    Choice = choice(Id, arc(word(_, Dep, _, _), word(_, Head, _, _), _), _),
    open_choice(Open, Choice).

advance(Choice, Run, Lists0, Lists, Partial0, Partial) :-
    (   Choice = choice(_, Arc, _)
    ->  Arc = arc(word(_, Dep, _, _), word(_, Head, _, _), Label),
        attach(Run, Head, Dep, Label),
        accept(Choice, Partial0, Partial1)
    ;   Partial1 = Partial0
    ),
    near_the_front(Lists0, Touched),
    refuse_all(is_lost(Choice, Touched, Lists), Partial1, Partial).

is_lost(choice(_, Built, _), _, _, choice(_, Arc, _)) :-
    setting(trees, projective),
    crosses(Built, Arc),
    !.
is_lost(_, Touched, Lists, choice(_, arc(word(_, Dep, _, _), word(_, Head, _, _), _), _)) :-
    once(( memberchk(Head, Touched) ; memberchk(Dep, Touched) )),
    \+ can_build([(Head->Dep)], Lists).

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
