:- module(ddep_earley, [earley/0]).
:- use_module(forest).
:- use_module(prefixes).
:- use_module(tokens).
:- set_prolog_flag(optimise, true).

/** <module> Earley's algorithm (1970), looking one word ahead
*/

:- thread_local waiting/5.                      % End, Symbol, State, Start, Node
:- thread_local empty_phrase/4.                 % Position, Symbol, Label, Node
:- thread_local predicted/2.                    % Position, Symbol

%!  earley is det.
earley :-
    start_category(Category),
    forall(prediction(0, Category, Step), deduce(earley_rule, Step)),
    word_count(Count),
    forall(( between(1, Count, End), Start is End - 1, token(Start, Label, Take) ),
           deduce(earley_rule, step(phrase(Label, Start-End), Take, []))).

earley_rule(prefix(State, Start-End), Node, Step) :-
    wants(State, Symbol),
    may_start(End, Symbol),
    assertz(waiting(End, Symbol, State, Start, Node)),
    (   prediction(End, Symbol, Step)
    ;   empty_phrase(End, Symbol, Label, Child),
        next_state(State, Label, Next),
        Step = step(prefix(Next, Start-End), none, [Node, Child])
    ).
earley_rule(prefix(State, Span), Node, step(phrase(Label, Span), Take, [Node])) :-
    completion(State, Label, Take).
earley_rule(phrase(Symbol-Hash, Middle-End), Node, step(prefix(Next, Start-End), none, [Prefix, Node])) :-
    forall(Middle == End, assertz(empty_phrase(End, Symbol, Symbol-Hash, Node))),
    waiting(Middle, Symbol, State, Start, Prefix),
    next_state(State, Symbol-Hash, Next).

prediction(Position, Category, step(prefix(State, Position-Position), none, [])) :-
    atom(Category),
    \+ predicted(Position, Category),
    assertz(predicted(Position, Category)),
    opening(Category, State).
