:- module(ddep_recursion, [find_left_recursion/0, left_recursive/2, tabling_obstacle/3]).
:- use_module(reading).
:- use_module(steps).
:- use_module(reach).

/** <module> Left recursion, and whether tabling may end it

Tabling finds the answers that Prolog would, but in another order, and each only once. So it is ruled out wherever a cut
or a condition picks the first answer, and wherever goals have effects.
*/

:- dynamic
    may_be_empty/1,
    corner/3,                                   % Predicate, a phrase that it may begin with, Place
    committed/2.                                % a Predicate of which only the first answer may be used, Place

find_left_recursion :-
    find_empty_phrases,
    forall(( open_clause(Predicate, Steps, Place), first_phrase(Steps, Goal), indicator(Goal, Corner) ),
           assertz(corner(Predicate, Corner, Place))),
    forall(( parses(Predicate), phrase_clause(Predicate, Steps, Place), cut_short(Steps, Goal), indicator(Goal, Cut) ),
           commit(Cut, Place)).

find_empty_phrases :-
    (   findall(Predicate, ( open_clause(Predicate, Steps, _), \+ may_be_empty(Predicate), skips(Steps) ), Found),
        sort(Found, [First|Others])
    ->  forall(member(Predicate, [First|Others]), assertz(may_be_empty(Predicate))),
        find_empty_phrases
    ;   true
    ).

% A clause that takes no word in its head.
open_clause(Predicate, Steps, Place) :-
    parses(Predicate),
    indicator(Head, Predicate),
    program_clause(Head, Body, Place, _),
    nonterminal(Head, _, Words, _),
    var(Words),
    clause_steps(Head, Body, Steps).

% The steps may succeed without taking a word.
skips(Steps) :-
    (   control(Steps, Name, [First, Second])
    ->  (   Name == (;) -> once(( skips(First) ; skips(Second) )) ; skips(First), skips(Second) )
    ;   Steps = phrase(Goal)
    ->  indicator(Goal, Predicate),
        once(( may_be_empty(Predicate) ; \+ parses(Predicate), \+ takes_a_character(Predicate) ))
    ;   \+ ( Steps = goal(Words = List, Here), Words == Here, nonvar(List), List = [_|_] )
    ).

% These phrases of library(dcg/basics) are never empty.
takes_a_character(Predicate) :-
    declared(library(dcg_basics)),
    memberchk(Predicate, [ alpha_to_lower/3, blank/2, csym/3, csymf/3, digit/3, float/3, integer/3, nonblank/3,
                           number/3, prolog_symbol/3, prolog_var_name/3, white/2, xdigit/3, xinteger/3 ]).

first_phrase(phrase(Goal), Goal).
first_phrase(Steps, Goal) :-
    control(Steps, Name, [First, Second]),
    (   first_phrase(First, Goal)
    ;   once(( Name == (;) ; skips(First) )),
        first_phrase(Second, Goal)
    ).

% The phrase stands before a cut, or in a condition.
cut_short(Steps, Goal) :-
    control(Steps, Name, [First, Second]),
    (   once(( memberchk(Name, [->, *->]) ; Name == (','), step(Second, !) )),
        step(First, phrase(Goal))
    ;   cut_short(First, Goal)
    ;   cut_short(Second, Goal)
    ).

commit(Predicate, Place) :-
    (   committed(Predicate, _)
    ->  true
    ;   assertz(committed(Predicate, Place)),
        forall(below(Predicate, Child), commit(Child, Place))
    ).

below(Predicate, Child) :-
    (   memberchk(Predicate, [call/_, phrase/3])
    ->  parses(Child)
    ;   phrase_clause(Predicate, Steps, _),
        step(Steps, phrase(Goal)),
        indicator(Goal, Child)
    ).

%!  left_recursive(?Predicate, -Place) is nondet.
%   By the clause at Place, Predicate may call itself before it has taken a word.
left_recursive(Predicate, Place) :-
    corner(Predicate, Corner, Place),
    closure(begins_with, [Corner], Corners),
    memberchk(Predicate, Corners).

begins_with(Predicate, Corner) :-
    corner(Predicate, Corner, _).

%!  tabling_obstacle(+Predicate, -Why, -Place) is semidet.
tabling_obstacle(Predicate, Why, Place) :-
    (   committed(Predicate, Place)
    ->  Why = "the cut or condition"
    ;   (   reached(call/0) -> program_clause(_, Body, Place, _) ; reached_clause(_, Body, Place) ),
        called(Body, Callee),
        once(( changes_state(Callee) ; delays(Callee) ))
    ->  format(string(Why), "~q", [Callee])
    ).

% A table cannot hold a variable on which a goal is waiting.
delays(Name/Arity) :-
    \+ defined(Name/Arity),
    once(( memberchk(Name, [dif, freeze, when, in, ins, put_attr]) ; sub_atom(Name, 0, _, _, #) )).
