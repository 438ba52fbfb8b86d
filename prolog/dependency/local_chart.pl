:- module(ddep_local_chart, [set_local_chart/4, local_way/3, local_total/2]).
:- use_module(automata).
:- use_module(letters).
:- set_prolog_flag(optimise, true).

/** <module> A projective chart that keeps local constraints, by running the automata of automata.pl

An item is Cell-Key. Each cell is tabled once, with the keys that can be built in it.

  * growing(Head, At, Side, Edge): the vertex Head, at position At, governs every word from there to Edge. The key is
    the state of its automaton.
  * closed(Head, At, Side, Edge): the same, when it takes no more dependents on that side.
  * subtree(Head, At, First, Last): both sides together. The key is Role-Below, where Below sums its descendants.
  * branch(Head, First, Last): a subtree and the arc from Head to it. The key is Letter-Below.
  * sentence(Length): the root's subtree.

Whole subtrees take O(n^4) steps where the halves of spans.pl take O(n^3). In return, no item holds the states of two
words at once, which saves more than it costs in sentences of ordinary length.
*/

:- thread_local stored_way/4.                   % Hash, Item, Take, Parts

:- table cell_keys/2, store_ways/1.

%!  set_local_chart(+Domains, +Constraints, ?Penalty, -Item) is det.
%   Clears the chart. Item is the item for the whole sentence. The other arguments are those of set_letters/3.
set_local_chart(Domains, Constraints, Penalty, sentence(Length)-whole) :-
    abolish_private_tables,
    retractall(stored_way(_, _, _, _)),
    clear_states,
    set_letters(Domains, Constraints, Penalty),
    length(Domains, Length).

%!  local_total(+Item, -Total) is det.
%   Total is the number of different subtrees that Item stands for.
local_total(Cell-Key, Total) :-
    (   in_cell(Cell, Key, Found)
    ->  Total = Found
    ;   Total = 0
    ).

%!  local_way(+Item, -Take, -Parts) is nondet.
%   Like way/3 in spans.pl, but Take may also be pay(Penalty), and all of Parts can be built.
local_way(Cell-Key, Take, Parts) :-
    store_ways(Cell),
    term_hash(Cell-Key, Hash),
    stored_way(Hash, Cell-Key, Take, Parts).

store_ways(Cell) :-
    forall(cell_way(Cell, Key, Take, Parts, _),
           ( term_hash(Cell-Key, Hash), assertz(stored_way(Hash, Cell-Key, Take, Parts)) )).

in_cell(Cell, Key, Total) :-
    cell_keys(Cell, Totals),
    member(Key-Total, Totals).

cell_keys(Cell, Totals) :-
    findall(Key-Total, cell_way(Cell, Key, _, _, Total), Found),
    keysort(Found, Sorted),
    summed_by_key(Sorted, Totals).

summed_by_key([], []).
summed_by_key([Key-First|Pairs], Totals) :-
    (   Pairs = [Key-Second|Rest]
    ->  Sum is First + Second,
        summed_by_key([Key-Sum|Rest], Totals)
    ;   Totals = [Key-First|Later],
        summed_by_key(Pairs, Later)
    ).

% cell_way(+Cell, -Key, -Take, -Parts, -Total): one way to build Cell-Key, which stands for Total subtrees.
cell_way(growing(Head, At, Side, At), State, none, [], 1) :-
    first_state(Head, Side, State).
cell_way(growing(Head, At, Side, Edge), State, Take, [Branch-(Letter-Below), Inner-State0], Total) :-
    Widest is abs(Edge - At) - 1,
    letters_ahead(Head, Side, Edge, Ahead),
    between(0, Widest, Width),
    Split is At + Side * Width,
    Inner = growing(Head, At, Side, Split),
    cell_keys(Inner, States),
    States \== [],
    First is min(Split + Side, Edge),
    Last is max(Split + Side, Edge),
    Branch = branch(Head, First, Last),
    in_cell(Branch, Letter-Below, Branches),
    member(State0-Runs, States),
    next_state(State0, Letter, Below, Ahead, State, Cost),
    payment(Cost, Take),
    Total is Runs * Branches.
cell_way(closed(Head, At, Side, Edge), State, none, [Growing-State0], Total) :-
    Growing = growing(Head, At, Side, Edge),
    in_cell(Growing, State0, Total),
    closed_state(State0, State).
cell_way(subtree(Head, At, First, Last), Role-Below, Take, [LeftCell-Left, RightCell-Right], Total) :-
    LeftCell = closed(Head, At, -1, First),
    RightCell = closed(Head, At, 1, Last),
    in_cell(LeftCell, Left, Lefts),
    in_cell(RightCell, Right, Rights),
    endings(Left, Right, Endings),
    Total is Lefts * Rights,
    member(ending(Role, Below, Cost), Endings),
    payment(Cost, Take).
cell_way(branch(Head, First, Last), Letter-Below, Take, [Subtree-(Role-Below)], Total) :-
    governs(Head, Dep, DepAt, Moves),
    DepAt >= First,
    DepAt =< Last,
    Subtree = subtree(Dep, DepAt, First, Last),
    in_cell(Subtree, Role-Below, Total),
    member(move(Role, Letter, Take), Moves).
cell_way(sentence(Length), whole, none, [Subtree-Key], Total) :-
    Subtree = subtree(0, 0, 0, Length),
    in_cell(Subtree, Key, Total).

payment(Cost, Take) :-
    (   Cost =:= 0
    ->  Take = none
    ;   Take = pay(Cost)
    ).
