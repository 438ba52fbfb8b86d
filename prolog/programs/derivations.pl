:- module(ddep_derivations, [prepare_derivations/0, derivation/3, early_derivation/3, is_endless/0, observed/2]).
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

An observer may follow the search. It is called with these events, of which each has the Place of a clause, and some the
Level, which is the number of phrases above:

  - phrase(Goal, Method, Place, Level, Exit) before a phrase is parsed. The observer may bind Exit to a goal, which is
    called after each solution.
  - clause(Goal, Place, Level) when the head of a clause has matched.
  - goal(Goal, Words, Place, Level, Exit) before any other goal.
  - mismatch(Goal, Head, Place) and failed(Goal, Words, Place). If the observer succeeds, the search goes on as though
    nothing had failed.
*/

:- dynamic
    interpreted/3,                              % Head, Steps, and the choice of this clause
    method/2,                                   % Predicate, and interpret or table
    is_endless/0,                               % the last search met a phrase that derives itself
    observer/1.

deepest(20000).                                 % phrases inside one another that all begin at the same word
patience(50_000).                               % inferences, for the tables to be complete or for Prolog's next answer
most_early(1000).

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
    derivation(table, Start, Words, Derivation).

derivation(Recursion, Start, Words, Derivation) :-
    b_setval(ddep_recursion, Recursion),
    nonterminal(Goal, Start, Words, []),
    derive(Goal, Goal, none, 0, 0, Packed),
    filled([], Packed, Derivation).

%!  early_derivation(+Start, +Words, -Derivation) is nondet.
%   As derivation/3, but some may come twice. A table gives no answer until it has them all, which with infinitely many
%   is never. So if the tables take long, the answers that plain Prolog finds without them come first.
early_derivation(Start, Words, Derivation) :-
    once(method(_, table)),
    \+ declared(table(_, _)),
    patience(Inferences),
    \+ \+ ( call_with_inference_limit(ignore(derivation(Start, Words, _)), Inferences, Slow),
            Slow == inference_limit_exceeded ),
    most_early(Most),
    limit(Most, call_with_inference_limit(derivation(interpret, Start, Words, Derivation), Inferences, Outcome)),
    Outcome \== inference_limit_exceeded.
early_derivation(Start, Words, Derivation) :-
    derivation(Start, Words, Derivation).

% Guarded is what to call if the goal is not one to interpret.
derive(Written, Guarded, Place, Depth, Level, Derivation) :-
    resolved(Written, Goal),
    indicator(Goal, Predicate),
    (   method(Predicate, Chosen)
    ->  (   Chosen == (table) -> b_getval(ddep_recursion, Method) ; Method = Chosen )
    ;   Method = call
    ),
    announce(phrase(Goal, Method, Place, Level, Exit)),
    (   Method == interpret
    ->  Derivation = node(Goal, Children),
        expand(Goal, Depth, Level, Children)
    ;   Method == (table)
    ->  copy_term(Goal, Call),
        nb_setval(ddep_level, Level),           % as an argument, it would split the tables
        in_order(Goal, answer(Goal)),
        copy_term(Goal, Answer),
        Derivation = hole(Call, Answer, Goal)
    ;   Derivation = node(Goal, []),
        nonterminal(Goal, _, Words, _),
        run(Goal, Guarded, Words, Place)
    ),
    leave(Exit).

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

expand(Goal, Depth, Level, Children) :-
    functor(Goal, _, Arity),
    Position is Arity - 1,
    arg(Position, Goal, Words),
    prolog_current_choice(Choice),
    (   observer(_) -> observed_clause(Goal, Level, Steps, Chosen) ; interpreted(Goal, Steps, Chosen) ),
    Chosen = choice(Place, _),
    Children = [Chosen|Others],
    solve(Steps, clause(Choice, Place, Words, Depth, Level), Others, []).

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
solve(!, clause(Choice, _, _, _, _)) -->
    { prolog_cut_to(Choice) }.
solve(goal(Goal, Guarded, Words), clause(_, Place, _, _, Level)) -->
    (   { Goal = (Left = Right), \+ observer(_) }
    ->  { Left = Right }
    ;   { announce(goal(Goal, Words, Place, Level, Exit)),
          call_nth(run(Goal, Guarded, Words, Place), Count),
          leave(Exit)
        },
        (   { Count == 1 } -> [] ; [choice(Place, solution(Count))] )
    ).
solve(phrase(Goal, Guarded), clause(_, Place, Words, Depth0, Above)) -->
    { deeper(Goal, Words, Place, Depth0, Depth),
      Level is Above + 1,
      derive(Goal, Guarded, Place, Depth, Level, Derivation)
    },
    [Derivation].

% A cut in a condition is local to it.
condition(Steps, clause(_, Place, Words, Depth, Level)) -->
    { prolog_current_choice(Choice) },
    solve(Steps, clause(Choice, Place, Words, Depth, Level)).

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
    (   catch(program:Guarded, error(Error, Context), raise(Error, Context, Goal, Place))
    *-> true
    ;   event(failed(Goal, Words, Place))
    ).

% Prolog's message seldom says which goal of the clause is meant. With no memory left, there is no room to write it.
raise(Error, Context, Goal, Place) :-
    (   subsumes_term(resource_error(_), Error)
    ->  Where = Context
    ;   term_text(Goal, Text),
        Where = in_goal(Text)
    ),
    throw(fault(raised(error(Error, Where)), Place)).

:- table answer/1, expansion/2.

answer(Goal) :-
    expansion(Goal, _).

expansion(Goal, Children) :-
    nb_getval(ddep_level, Level),
    expand(Goal, 0, Level, Children).

% A table's own order depends on addresses in memory, so its answers are sorted. While tables are being filled, their
% answers are not all known, and their order does not matter.
in_order(Answer, Tabled) :-
    (   nb_current(ddep_is_filling, true)
    ->  call(Tabled)
    ;   findall(Key-Answer, ( b_setval(ddep_is_filling, true), call(Tabled), sort_key(Answer, Key) ), Pairs),
        keysort(Pairs, Sorted),
        member(_-Answer, Sorted)
    ).

sort_key(Answer, Key) :-
    copy_term_nat(Answer, Key),
    numbervars(Key, 0, _).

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
        in_order(Packed-Fresh, ( expansion(Fresh, Packed), Fresh =@= Answer )),
        Fresh = Goal,
        filled([Call-Answer|Above], node(Goal, Packed), Derivation)
    ).

%!  observed(:Observer, :Goal) is semidet.
%   Calls Goal once. Tables are dropped before and after, since an observer sees nothing of one and may change it.
:- meta_predicate observed(1, 0).
observed(Observer, Goal) :-
    setup_call_cleanup(( abolish_all_tables, asserta(observer(Observer)) ),
                       once(Goal),
                       ( retractall(observer(_)), abolish_all_tables )).

event(Event) :-
    observer(Observer),
    call(Observer, Event).

announce(Event) :-
    (   event(Event) *-> true ; true ).

leave(Exit) :-
    (   var(Exit) -> true ; call(Exit) ).

% The words that a clause begins with count as part of its head, so a lexicon is not entered once for each word.
observed_clause(Goal, Level, Steps, Chosen) :-
    indicator(Goal, Predicate),
    indicator(Head, Predicate),
    interpreted(Head, Written, Chosen),
    Chosen = choice(Place, _),
    nonterminal(Head, _, Words, _),
    (   ( Written = (goal(First, _, _), Steps) ; Written = goal(First, _, _), Steps = goal(true, true, Words) ),
        var(Words),
        terminals(First, Words, Expected)
    ->  Words = Expected
    ;   Steps = Written
    ),
    (   Head = Goal
    *-> announce(clause(Goal, Place, Level))
    ;   event(mismatch(Goal, Head, Place))
    ).
