:- module(ddep_derivations, [prepare_derivations/0, derivation/3, is_endless/0, failures/3]).
:- use_module(reading).
:- use_module(steps).
:- use_module(reach).
:- use_module(recursion).
:- use_module(guards).

/** <module> An interpreter that runs a program as Prolog does, and keeps the derivation

Only phrases are interpreted. Every other goal is called as it is. A derivation is node(Goal, Children). Among
the children stand the choices that were made, each as choice(Place, Which).

A left-recursive phrase is tabled. Its table holds derivations one level deep, in which each tabled child is a hole, so
the tables are a packed forest. The holes are filled once the whole sentence is parsed.
*/

:- dynamic
    interpreted/3,                              % Head, Steps, and the choice of this clause
    method/2,                                   % Predicate, and interpret or table
    is_endless/0,                               % the last search met a phrase that derives itself
    watching/0,
    failure/3.                                  % the number of words left, Place, What

deepest(20000).                                 % phrases inside one another that all begin at the same word

prepare_derivations :-
    find_left_recursion,
    forall(parses(Predicate), prepare(Predicate)),
    (   reached(call/0)
    ->  forall(( program_clause(Head, _, _, dcg), indicator(Head, Predicate), \+ parses(Predicate),
                 \+ method(Predicate, _), \+ declared(table(Predicate, _)) ),
               prepare(Predicate))
    ;   true
    ).

prepare(Predicate) :-
    (   chosen_method(Predicate, Method)
    ->  assertz(method(Predicate, Method)),
        indicator(Head, Predicate),
        forall(( program_clause(Head, Body, Place, _), clause_steps(Head, Body, Steps) ),
               ( runnable(Steps, Place, Runnable),
                 flag(ddep_clause, Number, Number + 1),
                 assertz(interpreted(Head, Runnable, choice(Place, clause(Number))))
               ))
    ;   true
    ).

% Fails for a predicate that only Prolog itself can run faithfully. Its phrase is drawn without its inner structure.
chosen_method(Predicate, Method) :-
    \+ ( declared(dynamic(Predicate)), reached(Callee), ( changes_state(Callee) ; Callee == call/0 ) ),
    \+ ( declared(dynamic(Predicate)), preparation(_, _) ),
    (   declared(table(Predicate, Spec))
    ->  Spec = _/_,
        \+ tabling_obstacle(Predicate, _, _),
        Method = (table)
    ;   left_recursive(Predicate, _),
        \+ tabling_obstacle(Predicate, _, _)
    ->  Method = (table)
    ;   Method = interpret
    ).

runnable(Steps, Place, Runnable) :-
    (   control(Steps, Name, [First, Second])
    ->  runnable(First, Place, RunnableFirst),
        runnable(Second, Place, RunnableSecond),
        Runnable =.. [Name, RunnableFirst, RunnableSecond]
    ;   Steps = phrase(Goal)
    ->  guarded(Goal, Place, Guarded),
        Runnable = phrase(Goal, Guarded)
    ;   Steps = goal(Goal, Words)
    ->  guarded(Goal, Place, Guarded),
        Runnable = goal(Goal, Guarded, Words)
    ;   Runnable = Steps
    ).

%!  derivation(+Start, +Words, -Derivation) is nondet.
derivation(Start, Words, Derivation) :-
    retractall(is_endless),
    nonterminal(Goal, Start, Words, []),
    derive(Goal, Goal, none, 0, Packed),
    filled([], Packed, Derivation).

% Guarded is what to call if the goal is not one to interpret.
derive(Written, Guarded, Place, Depth, Derivation) :-
    resolved(Written, Goal),
    indicator(Goal, Predicate),
    (   method(Predicate, Method)
    ->  (   Method == interpret
        ->  Derivation = node(Goal, Children),
            expand(Goal, Depth, Children)
        ;   copy_term(Goal, Call),
            answer(Goal),
            copy_term(Goal, Answer),
            Derivation = hole(Call, Answer, Goal)
        )
    ;   Derivation = node(Goal, []),
        nonterminal(Goal, _, Words, _),
        run(Goal, Guarded, Words, Place)
    ).

% What call//N or phrase//1 comes to, if that is a phrase of the program.
resolved(Written, Goal) :-
    (   compound_name_arguments(Written, Name, [Closure|More]),
        ( Name == call ; Name == phrase ),
        callable(Closure),
        Closure =.. Parts,
        append(Parts, More, All),
        Called =.. All,
        indicator(Called, Predicate),
        method(Predicate, _)
    ->  Goal = Called
    ;   Goal = Written
    ).

expand(Goal, Depth, Children) :-
    functor(Goal, _, Arity),
    Position is Arity - 1,
    arg(Position, Goal, Words),
    (   watching -> note_mismatches(Goal, Words) ; true ),
    prolog_current_choice(Choice),
    interpreted(Goal, Steps, Chosen),
    Chosen = choice(Place, _),
    Children = [Chosen|Others],
    solve(Steps, clause(Choice, Place, Words, Depth), Others, []).

solve((First, Second), Clause) -->
    solve(First, Clause),
    solve(Second, Clause).
solve((Either ; Or), Clause) -->
    (   { Either = (If -> Then) }
    ->  (   condition(If, Clause) -> solve(Then, Clause) ; solve(Or, Clause) )
    ;   { Either = (If *-> Then) }
    ->  (   condition(If, Clause) *-> solve(Then, Clause) ; solve(Or, Clause) )
    ;   solve(Either, Clause)
    ;   { arg(2, Clause, Place) },
        [choice(Place, alternative)],
        solve(Or, Clause)
    ).
solve((If -> Then), Clause) -->
    (   condition(If, Clause) -> solve(Then, Clause) ).
solve((If *-> Then), Clause) -->
    condition(If, Clause),
    solve(Then, Clause).
solve(!, clause(Choice, _, _, _)) -->
    { prolog_cut_to(Choice) }.
solve(goal(Goal, Guarded, Words), clause(_, Place, _, _)) -->
    (   { Goal = (Left = Right), \+ watching }
    ->  { Left = Right }
    ;   { call_nth(run(Goal, Guarded, Words, Place), Count) },
        (   { Count == 1 } -> [] ; [choice(Place, solution(Count))] )
    ).
solve(phrase(Goal, Guarded), clause(_, Place, Words, Depth0)) -->
    { deeper(Goal, Words, Place, Depth0, Depth),
      derive(Goal, Guarded, Place, Depth, Derivation)
    },
    [Derivation].

% A cut in a condition is local to it.
condition(Steps, clause(_, Place, Words, Depth)) -->
    { prolog_current_choice(Choice) },
    solve(Steps, clause(Choice, Place, Words, Depth)).

deeper(Goal, Words, Place, Depth0, Depth) :-
    functor(Goal, Name, Arity),
    Position is Arity - 1,
    arg(Position, Goal, Own),
    (   \+ same_term(Own, Words)
    ->  Depth = 0
    ;   deepest(Deepest),
        Depth0 > Deepest,
        left_recursive(Name/Arity, _),
        tabling_obstacle(Name/Arity, Why, Where)
    ->  throw(fault(untabled(Why, Where), Place))
    ;   Depth is Depth0 + 1
    ).

run(Goal, Guarded, Words, Place) :-
    (   catch(program:Guarded, error(Error, Context), throw(fault(raised(error(Error, Context)), Place)))
    *-> true
    ;   watching,
        note_failure(Words, Place, goal(Goal)),
        fail
    ).

:- table answer/1, expansion/2.

answer(Goal) :-
    expansion(Goal, _).

expansion(Goal, Children) :-
    expand(Goal, 0, Children).

% Above has the holes that are being filled. To fill one inside itself would never end.
filled(Above, Packed, Derivation) :-
    fill(Packed, Above, Derivation).

fill(choice(Place, Which), _, choice(Place, Which)).
fill(node(Goal, Packed), Above, node(Goal, Children)) :-
    maplist(filled(Above), Packed, Children).
fill(hole(Call, Answer, Goal), Above, Derivation) :-
    (   member(Outer, Above),
        Outer =@= Call-Answer
    ->  ( is_endless -> true ; assertz(is_endless) ),
        fail
    ;   copy_term(Call, Fresh),
        expansion(Fresh, Packed),
        Fresh =@= Answer,
        Fresh = Goal,
        filled([Call-Answer|Above], node(Goal, Packed), Derivation)
    ).

%!  failures(+Start, +Words, -Failures) is det.
%   Failures has a failure(Left, Place, What) for each thing that failed furthest into the sentence, with Left words to
%   go. What is word(Expected), end, goal(Goal), or unify(Call, Head) for a clause whose head does not match.
failures(Start, Words, Failures) :-
    retractall(failure(_, _, _)),
    nonterminal(Goal, Start, Words, []),
    setup_call_cleanup(assertz(watching), ignore(derive(Goal, Goal, none, 0, _)), retractall(watching)),
    findall(failure(Left, Place, What), failure(Left, Place, What), Failures).

note_mismatches(Goal, Words) :-
    indicator(Goal, Predicate),
    indicator(Head, Predicate),
    forall(( interpreted(Head, _, choice(Place, _)), Head \= Goal ), note_failure(Words, Place, head(Goal, Head))).

note_failure(Words, Place, Event) :-
    (   is_list(Words),
        described(Event, Words, Rest, What),
        is_list(Rest),
        length(Rest, Left),
        \+ ( once(failure(Fewest, _, _)), Fewest < Left )
    ->  forall(( once(failure(More, _, _)), More > Left ), retractall(failure(_, _, _))),
        copy_term(What, Plain, _),
        (   ( \+ acyclic_term(Plain) ; failure(Left, Place, Known), Known =@= Plain )
        ->  true
        ;   assertz(failure(Left, Place, Plain))
        )
    ;   true
    ).

described(head(Goal, Head), Words, Rest, What) :-
    nonterminal(Goal, Call, _, After),
    nonterminal(Head, Own, Expected, OwnAfter),
    copy_term(Expected-OwnAfter, Wanted-End),
    (   Call \= Own
    ->  Rest = Words,
        What = unify(Call, Own)
    ;   ignore(End = After),
        diverging(Words, Wanted, Rest, What)
    ).
described(goal(Goal), Words, Rest, What) :-
    (   Goal = (Left = Right),
        ( Left == Words -> Expected = Right ; Right == Words, Expected = Left )
    ->  diverging(Words, Expected, Rest, What)
    ;   Rest = Words,
        What = goal(Goal)
    ).

diverging(Words, Expected, Rest, What) :-
    (   Words = [Word|Others],
        Expected = [Wanted|More],
        \+ Wanted \= Word
    ->  diverging(Others, More, Rest, What)
    ;   Rest = Words,
        (   Expected = [Wanted|_] -> What = word(Wanted) ; What = end )
    ).
