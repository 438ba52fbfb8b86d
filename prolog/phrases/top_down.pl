:- module(ddep_top_down, [top_down/0]).
:- use_module(forest).
:- use_module(prefixes).
:- use_module(tokens).
:- set_prolog_flag(optimise, true).

/** <module> Recursive descent, tabled so that left recursion ends and each phrase is parsed once
*/

:- table constituent/5, children/5.

%!  top_down is det.
top_down :-
    trie_new(Steps),
    nb_setval(ddep_steps, Steps),
    start_category(Category),
    forall(constituent(Category, 0, _, _, _), true).

constituent(Symbol, Start, Symbol-Hash, End, Node) :-
    token(Start, Symbol-Hash, Take),
    End is Start + 1,
    found(phrase(Symbol-Hash, Start-End), Take, [], Node).
constituent(Category, Start, Label, End, Node) :-
    atom(Category),
    children(Category, Start, State, End, Prefix),
    completion(State, Label, Take),
    found(phrase(Label, Start-End), Take, [Prefix], Node).

% The words from Start to End can be the first few children of Category, and reading them leads to State.
children(Category, Start, State, Start, Node) :-
    opening(Category, State),
    found(prefix(State, Start-Start), none, [], Node).
children(Category, Start, State, End, Node) :-
    children(Category, Start, Before, Middle, Prefix),
    wants(Before, Symbol),
    may_start(Middle, Symbol),
    constituent(Symbol, Middle, Label, End, Child),
    next_state(Before, Label, State),
    found(prefix(State, Start-End), none, [Prefix, Child], Node).

% Tabling may run the rest of a clause twice for one answer, and each way must be recorded once.
found(Item, Take, Parts, Node) :-
    nb_getval(ddep_steps, Steps),
    trie_insert(Steps, step(Item, Take, Parts)),
    new_item(Item, Take, Parts, Node).
