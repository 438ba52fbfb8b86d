:- module(ddep_shift_reduce, [shift_reduce/0, leftmost/2]).
:- use_module(forest).
:- use_module(prefixes).
:- use_module(tokens).
:- set_prolog_flag(optimise, true).

/** <module> Shift-reduce parsing, for grammars with no empty rules

Each configuration, a stack of labels and a position, is explored once and is a node of the forest. Only what some
production expects is pushed, as in LR parsing.
*/

:- table handle/3, expected/2.

%!  shift_reduce is det.
shift_reduce :-
    deduce(action, step(phrase([], 0), none, [])).

action(_, Node, _) :-
    phrase_limit(configurations, Most),
    Node > Most,
    throw(ddep(stacks)).
action(phrase(Stack, Position), Node, step(phrase([Label|Below], Position), Take, [Node])) :-
    Stack = [_|_],
    handle(Stack, State, Below),
    completion(State, Label, Take),
    can_go_on([Label|Below], Position).
action(phrase(Stack, Position), Node, step(phrase([Label|Stack], Next), Take, [Node])) :-
    token(Position, Label, Take),
    Next is Position + 1,
    can_go_on([Label|Stack], Next).
action(phrase([Label], Count), Node, step(prefix(accepted, Count), none, [Node])) :-
    word_count(Count),
    is_goal(Label).

can_go_on(Stack, Position) :-
    (   Stack = [Label],
        word_count(Position),
        is_goal(Label)
    ;   handle(Stack, State, _),
        (   completion(State, _, _)
        ;   wants(State, Symbol),
            may_start(Position, Symbol)
        )
    ),
    !.

% The labels on the stack above Below are the first children of a production that is expected there. Reading them
% leads to State.
handle([Label|Stack], State, Below) :-
    (   handle(Stack, Before, Below)
    ;   Below = Stack,
        expected(Stack, Openings),
        member(Before, Openings)
    ),
    next_state(Before, Label, State).

expected(Stack, Openings) :-
    findall(Symbol, ( Stack == [], start_category(Symbol) ; handle(Stack, State, _), wants(State, Symbol) ), All),
    sort(All, Wanted),
    findall(Opening, predicts(Wanted, Opening), Openings).

:- table predicts/2.

predicts(Wanted, Opening) :-
    (   member(Category, Wanted)
    ;   predicts(Wanted, State),
        wants(State, Category)
    ),
    atom(Category),
    opening(Category, Opening).

%!  leftmost(+Rightmost, -Leftmost) is det.
%   Reorders a derivation. A shift-reduce run, read backwards, expands the last child of each phrase first, whereas
%   the other engines expand the first child first.
leftmost(Rightmost, Leftmost) :-
    mirrored(Leftmost, [], Rightmost, []).

mirrored([Number|Numbers], Rest) -->
    [Number],
    { findall(Symbol, ( skeleton(Number, _, Children), member(Symbol, Children), atom(Symbol) ), Phrases) },
    mirrored_children(Phrases, Numbers, Rest).

mirrored_children([], Rest, Rest) -->
    [].
mirrored_children([_|Phrases], Numbers, Rest) -->
    mirrored(Last, Rest),
    mirrored_children(Phrases, Numbers, Last).
