:- module(ddep_cky, [cky/0]).
:- use_module(forest).
:- use_module(prefixes).
:- use_module(tokens).
:- set_prolog_flag(optimise, true).

/** <module> CKY (Kasami 1965; Younger 1967): every span, shortest first, from every split

The grammar need not be in Chomsky normal form, because a production is matched one child at a time. Unary and
empty rules are applied within a cell.
*/

:- thread_local cell_prefix/4.                  % Start, End, State, Node
:- thread_local cell_phrase/5.                  % Start, End, Symbol, Hash, Node

%!  cky is det.
cky :-
    word_count(Count),
    forall(( between(0, Count, Width), Last is Count - Width, between(0, Last, Start), End is Start + Width ),
           ( findall(Step, cell_step(Start, End, Step), Steps),
             maplist(deduce(within_cell), Steps)
           )).

cell_step(Start, Start, step(prefix(State, Start-Start), none, [])) :-
    opening([], State).
cell_step(Start, End, step(phrase(Label, Start-End), Take, [])) :-
    End =:= Start + 1,
    token(Start, Label, Take).
cell_step(Start, End, step(prefix(Next, Start-End), none, [Prefix, Child])) :-
    cell_prefix(Start, Split, State, Prefix),
    Split > Start,
    wants(State, Symbol),
    cell_phrase(Split, End, Symbol, Hash, Child),
    next_state(State, Symbol-Hash, Next).

within_cell(prefix(State, Start-End), Node, Step) :-
    assertz(cell_prefix(Start, End, State, Node)),
    (   completion(State, Label, Take),
        Step = step(phrase(Label, Start-End), Take, [Node])
    ;   cell_phrase(End, End, Symbol, Hash, Child),
        next_state(State, Symbol-Hash, Next),
        Step = step(prefix(Next, Start-End), none, [Node, Child])
    ).
within_cell(phrase(Symbol-Hash, Start-End), Node, step(prefix(Next, Start-End), none, [Prefix, Node])) :-
    assertz(cell_phrase(Start, End, Symbol, Hash, Node)),
    cell_prefix(Start, Start, State, Prefix),
    next_state(State, Symbol-Hash, Next).
