:- module(ddep_runs,
          [ new_run/3, start_lists/2, step/5, is_finished/2, attach/4, set_word/2, follow/5, is_overgrown/2,
            run_words/2, arc_of/3, attached/2, complete/2, waiting/2, gold_head/3, order/3,
            can_head/3, can_dominate/3, is_below/3, step_numbers/2
          ]).
:- use_module('../dependency/words').
:- use_module('../dependency/arcs').
:- set_prolog_flag(optimise, true).

/** <module> Runs of a compiled transition system, and what its conditions can ask about them

A configuration is a list of lists of positions, and the arcs in its run. A run is run(Words, Entries, Context).
Words is the list of the positions 1..n. Entries has entry(Word, Head, Label, Gold) for the root and each word,
whose Head is unbound until the word is attached. Context is the words' domains for a guide.

Under an oracle, Gold is gold(Head, Label, Order, Below, Left). Below is the number of gold arcs from the word to its
dependents that are not yet built, and Left is the number of unbuilt gold arcs between it and earlier words.

The system's own clauses are:

  * initial(Run, Lists) and final(Run, Lists)
  * move(Name, Run, Lists0, Lists, Arc), where Arc is Head->Dep or `none`
  * permits(Name, Run, Lists), the condition of a move
  * advice(Policy, Name, Run, Lists), in order, for `oracle` and each guide(Name)
  * transitions(Names); grows(Name), if a move may lengthen the lists; and inspects_readings, if a condition looks
    at the category or features of a word
*/

%!  new_run(+Words, +Context, -Run) is det.
%   Words has a reading of each word.
new_run(Words, Context, run(Positions, Entries, Context)) :-
    maplist(position, Words, Positions),
    maplist(new_entry, [word(0, 0, root, [])|Words], List),
    Entries =.. [entries|List].

new_entry(Word, entry(Word, _, _, _)).

entry_at(run(_, Entries, _), Position, Entry) :-
    Index is Position + 1,
    arg(Index, Entries, Entry).

%!  start_lists(+Run, -Lists) is det.
start_lists(Run, Lists) :-
    grammar(System),
    System:initial(Run, Lists).

%!  step(?Name, +Run, +Lists0, -Lists, -Arc) is nondet.
%   Applies a transition whose pattern and condition hold. If it builds an arc, the dependent must not have a head
%   yet.
step(Name, Run, Lists0, Lists, Arc) :-
    grammar(System),
    System:move(Name, Run, Lists0, Lists, Arc),
    (   Arc = (Head->Dep)
    ->  Dep > 0,
        Dep \== Head,
        \+ attached(Run, Dep)
    ;   true
    ),
    once(System:permits(Name, Run, Lists0)).

%!  is_finished(+Run, +Lists) is semidet.
is_finished(Run, Lists) :-
    grammar(System),
    once(System:final(Run, Lists)),
    run_words(Run, Words),
    maplist(attached(Run), Words).

%!  attach(+Run, +Head, +Dep, ?Label) is semidet.
%   Under an oracle, only a gold arc can be built, and it gets its gold label.
attach(Run, Head, Dep, Label) :-
    entry_at(Run, Dep, entry(_, Head, Label, Gold)),
    (   var(Gold)
    ->  true
    ;   Gold = gold(Head, Label, _, _, _),
        Later is max(Head, Dep),
        count_down(Run, Head, 4),
        count_down(Run, Later, 5)
    ).

count_down(Run, Position, Field) :-
    entry_at(Run, Position, entry(_, _, _, Gold)),
    arg(Field, Gold, Count0),
    Count is Count0 - 1,
    setarg(Field, Gold, Count).

%!  set_word(+Run, +Word) is det.
%   Makes Word the reading that conditions see at its position from now on.
set_word(Run, Word) :-
    position(Word, Position),
    entry_at(Run, Position, Entry),
    setarg(1, Entry, Word).

:- meta_predicate follow(+, +, 2, 2, -).

%!  follow(+Policy, +Run, :Build, :Stop, -Steps) is det.
%   Runs the system without backtracking. At each step it takes the first possible transition that Policy advises,
%   until Stop holds of the run and its lists or nothing is advised. Build is given each arc Head->Dep, and returns
%   a Description of it or fails. Each step is Name-Description, or Name-none.
follow(Policy, Run, Build, Stop, Steps) :-
    start_lists(Run, Lists),
    run_words(Run, Words),
    length(Words, Length),
    Patience is 4 * (Length + 2) ** 2,
    follow_from(Lists, following(Policy, Run, Build, Stop, Patience), 0, Steps).

follow_from(Lists0, Following, Idle0, Steps) :-
    Following = following(Policy, Run, Build, Stop, Patience),
    grammar(System),
    (   call(Stop, Run, Lists0)
    ->  Steps = []
    ;   System:advice(Policy, Name, Run, Lists0),
        step(Name, Run, Lists0, Lists, Arc),
        (   Arc == none
        ->  Built = none,
            Idle is Idle0 + 1
        ;   call(Build, Arc, Built),
            Idle = 0
        )
    ->  (   ( Idle > Patience ; System:grows(Name), is_overgrown(Run, Lists) )
        ->  throw(ddep(looping))
        ;   Steps = [Name-Built|Rest],
            follow_from(Lists, Following, Idle, Rest)
        )
    ;   Steps = []
    ).

%!  is_overgrown(+Run, +Lists) is semidet.
%   The lists have grown too long. A system that copies words could lengthen them for ever, so no run goes past
%   this.
is_overgrown(run(_, Entries, _), Lists) :-
    functor(Entries, _, Positions),
    length(Lists, Count),
    append(Lists, Members),
    length(Members, Size),
    Size > (Count + 1) * Positions.

%!  run_words(+Run, ?Words) is semidet.
run_words(run(Words, _, _), Words).

%!  arc_of(+Run, +Position, -Arc) is det.
%   Arc is the arc of the word at Position. A word that is not attached gets a placeholder head and label, which
%   satisfy no condition.
arc_of(Run, Position, arc(Word, HeadWord, Label)) :-
    entry_at(Run, Position, entry(Word, Head, Given, _)),
    (   var(Head)
    ->  HeadWord = none,
        Label = no_label(_)
    ;   entry_at(Run, Head, entry(HeadWord, _, _, _)),
        Label = Given
    ).

%!  attached(+Run, +Position) is semidet.
attached(Run, Position) :-
    entry_at(Run, Position, entry(_, Head, _, _)),
    nonvar(Head).

%!  complete(+Run, +Position) is semidet.
complete(Run, Position) :-
    entry_at(Run, Position, entry(_, _, _, gold(_, _, _, 0, _))).

%!  waiting(+Run, +Position) is semidet.
waiting(Run, Position) :-
    entry_at(Run, Position, entry(_, _, _, gold(_, _, _, _, Left))),
    Left > 0.

%!  gold_head(+Run, +Position, -Head) is semidet.
gold_head(Run, Position, Head) :-
    Position > 0,
    entry_at(Run, Position, entry(_, _, _, gold(Head, _, _, _, _))).

%!  order(+Run, +Position, -Order) is det.
order(Run, Position, Order) :-
    entry_at(Run, Position, entry(_, _, _, gold(_, _, Order, _, _))).

%!  can_head(+Run, +Head, +Dep) is semidet.
can_head(Run, Head, Dep) :-
    once(possible_head(Run, Dep, Head)).

%!  can_dominate(+Run, +Head, +Dep) is semidet.
%   A chain of arcs that the grammar allows leads from Head to Dep, through words on the far side of Dep.
can_dominate(Run, Head, Dep) :-
    dominates([Dep], [Dep], Run, Head, Dep).

dominates([Word|Agenda0], Seen0, Run, Head, Dep) :-
    (   can_head(Run, Head, Word)
    ->  true
    ;   findall(Above, ( possible_head(Run, Word, Above), (Above - Dep) * (Dep - Head) > 0 ), Found),
        sort(Found, Heads),
        ord_union(Seen0, Heads, Seen, New),
        append(New, Agenda0, Agenda),
        dominates(Agenda, Seen, Run, Head, Dep)
    ).

possible_head(run(_, _, Domains), Dep, Head) :-
    nth1(Dep, Domains, Domain),
    member(choice(_, arc(_, word(_, Head, _, _), _), _), Domain).

%!  is_below(+Run, +Word, +Top) is semidet.
%   Word is Top, or hangs from it by the arcs so far.
is_below(Run, Word, Top) :-
    (   Word == Top
    ->  true
    ;   entry_at(Run, Word, entry(_, Head, _, _)),
        nonvar(Head),
        is_below(Run, Head, Top)
    ).

%!  step_numbers(+Step, -Numbers) is det.
%   Encodes Name-Number or Name-none for Python, as the index of the transition followed by Number or -1.
step_numbers(Name-Detail, [Index, Number]) :-
    grammar(System),
    System:transitions(Names),
    once(nth0(Index, Names, Name)),
    (   Detail == none
    ->  Number = -1
    ;   Number = Detail
    ).
