:- module(ddep_backtracking, [unaided_answer/4, explore/2]).
:- use_module('../dependency/arcs').
:- use_module('../dependency/queries').
:- use_module(prospects).
:- use_module(runs).
:- use_module(sketches).

/** <module> Backtracking over a transition system, with no help from another parser

Transitions are tried in the order in which they are written. Each configuration is visited once, and only if every
word can still get a head. A step is Name-Id, with the Id of the arc that it builds, or Name-none.
*/

%!  unaided_answer(+Most, +Grammar, +Question, -Analysis) is nondet.
%   Each analysis that the system builds, once. If the search visits more than Most configurations, or had to cut a
%   run short, it ends in an exception, because there may be more analyses.
unaided_answer(Most, Grammar, question(Readings, Query), [Score|Ids]) :-
    set_grammar(Grammar),
    sentence_words(Readings, Words),
    sentence_domains(Words, Whole),
    trie_new(Found),
    Visited = visited(0),
    query_case(Query, Whole, Domains),
    explore(Domains, Event),
    keep_within(Event, Most, Visited),
    Event = found([Score|Ids], _),
    trie_insert(Found, Ids).

keep_within(Event, Most, Visited) :-
    (   Event = step(_, _, overgrown)
    ->  throw(ddep(overgrown))
    ;   Event = step(_, _, taken)
    ->  arg(1, Visited, Count0),
        Count is Count0 + 1,
        nb_setarg(1, Visited, Count),
        (   Count > Most
        ->  throw(ddep(unaided))
        ;   true
        )
    ;   true
    ).

%!  explore(+Domains, -Event) is nondet.
%   What happens in a depth-first search, in order. An event is found(Analysis, Steps) or step(Depth, Step, Outcome).
explore(Domains, Event) :-
    first_prospects(Domains, First),
    foldl(first_reading, Domains, Words, First, Prospects),
    same_length(Domains, Ids),
    new_run(Words, none, Run),
    start_lists(Run, Lists),
    setup_call_cleanup(trie_new(Seen),
                       ( is_unseen(Lists-Ids, Seen),
                         explore_from(Lists, Prospects, [], exploring(Run, Ids, Domains, Seen), Event)
                       ),
                       trie_destroy(Seen)).

% A hash takes far less room in the trie than the lists and arcs that it stands for.
is_unseen(Configuration, Seen) :-
    variant_sha1(Configuration, Key),
    trie_insert(Seen, Key).

% A word's reading is normally fixed when an arc to it is built. If a condition of the system looks at readings,
% they are chosen before the run starts.
first_reading(Domain, Word, Prospects0, Prospects) :-
    findall(Dep, member(choice(_, arc(Dep, _, _), _), Domain), Deps),
    sort(Deps, Readings),
    grammar(System),
    (   System:inspects_readings
    ->  member(Word, Readings),
        read_as(Word, Prospects0, Prospects)
    ;   Readings = [Word|_],
        Prospects = Prospects0
    ).

explore_from(Lists, Prospects, Path, exploring(Run, Ids, Domains, _), found([Score|Ids], Steps)) :-
    achieved(Prospects, Weight),
    is_finished(Run, Lists),
    keep_demands(Ids, Domains, Prospects, _, Penalty),
    Score is Weight - Penalty,
    reverse(Path, Steps).
explore_from(Lists0, Prospects0, Path, Exploring, Event) :-
    Exploring = exploring(Run, Ids, Domains, Seen),
    step(Name, Run, Lists0, Lists, Arc),
    arc_choice(Arc, Prospects0, Ids, Choice, Id),
    length(Path, Depth),
    (   advance(Choice, Run, Lists0, Lists, Prospects0, Prospects1),
        keep_demands(Ids, Domains, Prospects1, Prospects, _)
    ->  (   is_overgrown(Run, Lists)
        ->  Event = step(Depth, Name-Id, overgrown)
        ;   is_unseen(Lists-Ids, Seen)
        ->  (   Event = step(Depth, Name-Id, taken)
            ;   explore_from(Lists, Prospects, [Name-Id|Path], Exploring, Event)
            )
        ;   Event = step(Depth, Name-Id, repeated)
        )
    ;   Event = step(Depth, Name-Id, dead)
    ).

arc_choice(none, _, _, none, none).
arc_choice((Head->Dep), Prospects, Ids, Choice, Id) :-
    nth1(Dep, Ids, Id),
    Choice = choice(Id, _, _),
    prospect(Prospects, (Head->Dep), Choice).

advance(Choice, Run, Lists0, Lists, Prospects0, Prospects) :-
    (   Choice = choice(_, arc(word(_, Dep, _, _), word(_, Head, _, _), Label), _)
    ->  attach(Run, Head, Dep, Label),
        build_arc(Run, Choice, Prospects0, Prospects1)
    ;   Prospects1 = Prospects0
    ),
    near_the_front(Lists0, Touched),
    rule_out(is_lost(Touched, Lists), Prospects1, Prospects).

is_lost(Touched, Lists, choice(_, arc(word(_, Dep, _, _), word(_, Head, _, _), _), _)) :-
    once(( memberchk(Head, Touched) ; memberchk(Dep, Touched) )),
    \+ can_build([(Head->Dep)], Lists).
