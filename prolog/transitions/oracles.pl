:- module(ddep_oracles, [oracle_answer/5, replay_answer/4, run_to/4]).
:- use_module('../dependency/words').
:- use_module('../dependency/arcs').
:- use_module(runs).
:- use_module(sketches).
:- set_prolog_flag(optimise, true).

/** <module> From a tree to the transitions that build it, and back

A tree is a list of Head-Label. A step is Name-Dep, with the position of its arc's dependent, or Name-none.
*/

%!  oracle_answer(+System, +Readings, +Tree, +Most, -Answer) is semidet.
%   Answer has the steps by which the system's own oracle builds Tree. If the system has no oracle, they are found
%   by a search through at most Most configurations.
oracle_answer(System, Readings, Tree, Most, Answer) :-
    given_words(System, Readings, Words),
    (   clause(System:advice(oracle, _, _, _), _)
    ->  advised_run(Words, Tree, Steps)
    ;   searched_run(Words, Tree, Most, Steps)
    ),
    maplist(step_numbers, Steps, Answer).

given_words(System, Readings, Words) :-
    set_grammar(System),
    sentence_words(Readings, Weighted),
    append(Weighted, Pairs),
    pairs_keys(Pairs, Words).

%!  run_to(+Words, +Tree, +Most, -Steps) is semidet.
%   Steps is a run that builds Tree. The system's oracle is tried first, and a search follows if it fails, so a
%   faulty oracle loses no tree.
run_to(Words, Tree, Most, Steps) :-
    (   catch(advised_run(Words, Tree, Advised), ddep(looping), fail)
    ->  Steps = Advised
    ;   searched_run(Words, Tree, Most, Steps)
    ).

advised_run(Words, Tree, Steps) :-
    gold_run(Words, Tree, Run),
    follow(oracle, Run, gold_arc(Run), stop_once_finished(Finished), Steps),
    Finished == true.

stop_once_finished(true, Run, Lists) :-
    is_finished(Run, Lists).

gold_arc(Run, (Head->Dep), Dep) :-
    attach(Run, Head, Dep, _).

gold_run(Words, Tree, Run) :-
    new_run(Words, none, Run),
    Run = run(Positions, Entries, _),
    Entries =.. [_|List],
    maplist(gold_entry, [none-none|Tree], List),
    pairs_keys(Tree, Heads),
    maplist(count_gold_arc(Entries), Heads, Positions),
    pairs_keys_values(Pairs, Heads, Positions),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    list_to_assoc(Groups, Dependents),
    number_in_order(Dependents, Entries, 0, 0, _).

gold_entry(Head-Label, entry(_, _, _, gold(Head, Label, _, 0, 0))).

count_gold_arc(Entries, Head, Dep) :-
    Later is max(Head, Dep),
    count_up(Entries, Head, 4),
    count_up(Entries, Later, 5).

count_up(Entries, Position, Field) :-
    gold_of(Entries, Position, Gold),
    arg(Field, Gold, Count0),
    Count is Count0 + 1,
    setarg(Field, Gold, Count).

gold_of(Entries, Position, Gold) :-
    Index is Position + 1,
    arg(Index, Entries, entry(_, _, _, Gold)).

% Numbers the words by an in-order walk of the tree. With the words in that order, any tree is projective.
number_in_order(Dependents, Entries, Word, Order0, Order) :-
    (   get_assoc(Word, Dependents, Own)
    ->  partition(>(Word), Own, Left, Right)
    ;   Left = [],
        Right = []
    ),
    foldl(number_in_order(Dependents, Entries), Left, Order0, Order1),
    gold_of(Entries, Word, gold(_, _, Order1, _, _)),
    Order2 is Order1 + 1,
    foldl(number_in_order(Dependents, Entries), Right, Order2, Order).

searched_run(Words, Tree, Most, Steps) :-
    gold_run(Words, Tree, Run),
    start_lists(Run, Lists),
    findall(Head->Dep, nth1(Dep, Tree, Head-_), Arcs),
    forall(crossing_pair(Arcs, Pair), can_build(Pair, Lists)),
    Search = search(Run, Seen, Most, whole),
    setup_call_cleanup(trie_new(Seen),
                       findall(Found, once(( is_new(Lists, Arcs, Seen), seek(Lists, Arcs, Search, Found) )), Runs),
                       trie_destroy(Seen)),
    (   Runs = [Steps]
    ->  true
    ;   arg(4, Search, cut),
        throw(ddep(overgrown))
    ).

crossing_pair(Arcs, [(A->B), (C->D)]) :-
    append(_, [(A->B)|Later], Arcs),
    member((C->D), Later),
    (C - A) * (C - B) * (D - A) * (D - B) < 0.

seek(Lists, [], search(Run, _, _, _), []) :-
    is_finished(Run, Lists).
seek(Lists0, Unbuilt0, Search, [Name-Built|Steps]) :-
    Search = search(Run, Seen, Most, _),
    eager_step(Name, Run, Lists0, Lists, Arc),
    (   Arc == none
    ->  Built = none,
        Unbuilt = Unbuilt0
    ;   gold_arc(Run, Arc, Built),
        selectchk(Arc, Unbuilt0, Unbuilt)
    ),
    is_new(Lists, Unbuilt, Seen),
    (   trie_property(Seen, value_count(Count)),
        Count > Most
    ->  throw(ddep(configurations))
    ;   true
    ),
    near_the_front(Lists0, Touched),
    forall(( member((Head->Dep), Unbuilt), once(( memberchk(Head, Touched) ; memberchk(Dep, Touched) )) ),
           can_build([(Head->Dep)], Lists)),
    (   is_overgrown(Run, Lists)
    ->  nb_setarg(4, Search, cut),
        fail
    ;   seek(Lists, Unbuilt, Search, Steps)
    ).

is_new(Lists, Unbuilt, Seen) :-
    variant_sha1(Lists-Unbuilt, Key),
    trie_insert(Seen, Key).

% Tries the transitions that build an arc first, and those that lengthen the lists last.
eager_step(Name, Run, Lists0, Lists, Arc) :-
    grammar(System),
    (   Arc = (_->_),
        step(Name, Run, Lists0, Lists, Arc)
    ;   step(Name, Run, Lists0, Lists, none),
        \+ System:grows(Name),
        Arc = none
    ;   System:grows(Name),
        step(Name, Run, Lists0, Lists, none),
        Arc = none
    ).

%!  replay_answer(+System, +Readings, +Steps, -Answer) is det.
%   Steps is a list of Name-Label, with [] for the default label. If the run is complete, Answer has each word's
%   head and the number of the step that attached it. Otherwise Answer is the number of the first impossible step,
%   or 0 if the steps end too early.
replay_answer(System, Readings, Steps, Answer) :-
    given_words(System, Readings, Words),
    new_run(Words, none, Run),
    start_lists(Run, Lists),
    replay(Steps, 1, Run, Lists, [], Answer).

replay([], _, Run, Lists, Arcs, Answer) :-
    (   is_finished(Run, Lists)
    ->  keysort(Arcs, Sorted),
        pairs_values(Sorted, Answer)
    ;   Answer = 0
    ).
replay([Name-Label|Steps], Number, Run, Lists0, Arcs0, Answer) :-
    (   step(Name, Run, Lists0, Lists, Arc),
        replayed_arc(Arc, Label, Number, Run, Arcs0, Arcs)
    ->  Next is Number + 1,
        replay(Steps, Next, Run, Lists, Arcs, Answer)
    ;   Answer = Number
    ).

replayed_arc(none, _, _, _, Arcs, Arcs).
replayed_arc((Head->Dep), Given, Number, Run, Arcs, [Dep-[Head, Number]|Arcs]) :-
    \+ is_below(Run, Head, Dep),
    (   Given \== []
    ->  Label = Given
    ;   Head == 0
    ->  Label = root
    ;   Label = dep
    ),
    attach(Run, Head, Dep, Label).
