:- module(textbook_guide, [guided_run/4, is_tree/2]).
:- use_module(arc_eager).
:- use_module(tokens).
:- use_module(tracing).

/** <module> Arc-eager search in the order that D-rules suggest
*/

:- meta_predicate guided_run(3, +, -, -).

%!  guided_run(:Licence, +Sentence, -Transitions, -Arcs) is nondet.
%   A run that empties the queue, with arcs that call(Licence, Head, Dep, Label) allows.
guided_run(Licence, Sentence, Transitions, Arcs) :-
    run(state([], Sentence, []), Licence, Transitions, Arcs).

run(state(_, [], Arcs), _, [], Arcs).
run(State0, Licence, [Name|Names], Arcs) :-
    State0 = state(_, [Next|_], _),
    priorities(State0, Licence, Order),
    member(Name, Order),
    transition(Name, State0, State),
    (   new_arc(Name, State, d(Head, Dep, Label))
    ->  call(Licence, Head, Dep, Label)
    ;   true
    ),
    value(Next, form, Form),
    note(Name, Form),
    run(State, Licence, Names, Arcs).

% A word that could head the word after next is worth keeping on the stack.
priorities(State, Licence, Order) :-
    (   State = state([Top|_], [_, AfterNext|_], _),
        \+ \+ call(Licence, Top, AfterNext, _)
    ->  Order = [la, ra, sh, re]
    ;   Order = [la, ra, re, sh]
    ).

%!  is_tree(+Sentence, +Arcs) is semidet.
%   Every word has a head, and just one hangs from the root. The transitions themselves rule out cycles.
is_tree([Root|Words], Arcs) :-
    headless(Words, Arcs, []),
    aggregate_all(count, member(d(Root, _, _), Arcs), 1).
