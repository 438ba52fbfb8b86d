:- module(ddep_propagators, [post_network/3, remaining/2]).
:- use_module(library(clpfd)).
:- use_module(words).
:- use_module(arcs).
:- use_module(bounds).
:- use_module(demands).

/** <module> A dependency grammar as a network of finite-domain constraints (Maruyama 1990; Harper et al. 1999)

Each word is cell(Variable, Choices): the variable's values are argument numbers of the term Choices. The
constraints are propagators of library(clpfd), so each runs again whenever a domain that it watches narrows.

Log is `none`, or log(Removals), which gathers Id-Reasons for each choice that is struck out.
*/

:- multifile clpfd:run_propagator/2.

clpfd:run_propagator(ddep_revise(Constraint, Log), _) :-
    revise(Constraint, Log).

%!  post_network(+Domains, +Log, -Cells) is semidet.
%   Creates a cell for each word and posts all the constraints. Fails if propagation leaves some word with no
%   choice.
post_network(Domains, Log, Cells) :-
    maplist(new_cell, Domains, Cells),
    findall(Word, ( member(Domain, Domains), member(choice(_, arc(Word, _, _), _), Domain) ), Found),
    sort([word(0, 0, root, [])|Found], Words),
    maplist(post_valency(Cells, Log), Words),
    post_pairs(Cells, Log),
    post(tree(Cells), Cells, Log),
    (   has_demand(hard)
    ->  post(demands(Cells), Cells, Log)
    ;   true
    ).

new_cell(Domain, cell(Variable, Choices)) :-
    Choices =.. [choices|Domain],
    length(Domain, Size),
    Variable in 1..Size.

post_valency(Cells, Log, Word) :-
    slots(Word, Slots),
    maplist(post_slot(Cells, Log, Word), Slots).

post_slot(Cells, Log, Word, Slot) :-
    include(can_be(involves_word(Word)), Cells, Watched),
    post(valency(Word, Slot, Watched), Watched, Log).

post_pairs([], _).
post_pairs([Cell|Later], Log) :-
    maplist(post_pair(Log, Cell), Later),
    post_pairs(Later, Log).

post_pair(Log, Cell1, Cell2) :-
    post(pair(Cell1, Cell2), [Cell1, Cell2], Log).

post(Constraint, Cells, Log) :-
    clpfd:make_propagator(ddep_revise(Constraint, Log), Propagator),
    maplist(watch(Propagator), Cells),
    clpfd:trigger_once(Propagator).

watch(Propagator, cell(Variable, _)) :-
    clpfd:init_propagator(Variable, Propagator).

% Arc consistency: a choice is removed if it conflicts with every remaining choice of the other word.
revise(pair(Cell1, Cell2), Log) :-
    remaining(Cell2, Choices2),
    strike_out(Cell1, unsupported(Choices2), Log),
    remaining(Cell1, Choices1),
    strike_out(Cell2, unsupported(Choices1), Log).
revise(valency(Word, Slot, Cells), Log) :-
    Slot = slot(Labels, Least, Most),
    Fills = fills_slot(Word, Labels),
    include(can_be(Fills), Cells, Possible),
    partition(must_be_so(Fills), Possible, Certain, Undecided),
    maplist(length, [Possible, Certain], [PossibleCount, CertainCount]),
    (   ( PossibleCount < Least ; CertainCount > Most )
    ->  (   \+ root(Word)
        ->  strike_each(Cells, because(involves_word(Word), Slot), Log)
        ;   record(Log, -1, [Slot]),
            fail
        )
    ;   CertainCount =:= Most
    ->  strike_each(Undecided, because(Fills, Slot), Log)
    ;   PossibleCount =:= Least,
        once(( root(Word) ; member(Cell, Cells), must_be_so(involves_word(Word), Cell) ))
    ->  strike_each(Undecided, unless(Fills, Slot), Log)
    ;   true
    ).
% A word's head must have a way to the root that does not lead through the word itself.
revise(tree(Cells), Log) :-
    maplist(possible_heads, Cells, Heads),
    foldl(strike_cycles(Heads, Log), Cells, 1, _).
% A choice is removed if the bounds on counts show that it would make some word break a constraint.
revise(demands(Cells), Log) :-                  % only for tree_violation
    maplist(remaining, Cells, Domains),
    tree_bounds(Domains, Bounds),
    strike_each(Cells, out_of_bounds(Bounds), Log).

out_of_bounds(Bounds, Arc, Reasons) :-
    dooms(Bounds, Arc, Names),
    findall(constraint(Name), member(Name, Names), Reasons).

unsupported(Others, Arc, Reasons) :-
    maplist(first_clash(Arc), Others, Found),
    sort(Found, Reasons).

first_clash(Arc, choice(_, Other, _), Reason) :-
    once(clash(Arc, Other, Reason)).

clash(Arc, Other, reading) :-
    \+ same_readings(Arc, Other).
clash(arc(word(_, Dep, _, _), word(_, Head, _, _), _), arc(word(_, Head, _, _), word(_, Dep, _, _), _), tree).
clash(Arc, Other, projectivity) :-
    setting(trees, projective),
    crosses(Arc, Other).
clash(Arc, Other, constraint(Name)) :-
    grammar(Grammar),
    ( Grammar:violation(Name, hard, Arc, Other) ; Grammar:violation(Name, hard, Other, Arc) ).

fills_slot(word(Vertex, _, _, _), Labels, arc(_, word(Vertex, _, _, _), Label)) :-
    fills(Label, Labels).

involves_word(word(Vertex, _, _, _), arc(word(DepVertex, _, _, _), word(HeadVertex, _, _, _), _)) :-
    memberchk(Vertex, [DepVertex, HeadVertex]).

can_be(Test, Cell) :-
    remaining(Cell, Choices),
    once(( member(choice(_, Arc, _), Choices), call(Test, Arc) )).

must_be_so(Test, Cell) :-
    remaining(Cell, Choices),
    forall(member(choice(_, Arc, _), Choices), call(Test, Arc)).

because(Test, Reason, Arc, [Reason]) :-
    call(Test, Arc).

unless(Test, Reason, Arc, [Reason]) :-
    \+ call(Test, Arc).

% Sets of positions are the bits of an integer.
possible_heads(Cell, Heads) :-
    remaining(Cell, Choices),
    foldl(add_head, Choices, 0, Heads).

add_head(choice(_, arc(_, word(_, Head, _, _), _), _), Heads0, Heads) :-
    Heads is Heads0 \/ 1 << Head.

strike_cycles(Heads, Log, Cell, Position, Next) :-
    rooted_without(Position, Heads, 1, Rooted),
    strike_out(Cell, unless(head_among(Rooted), tree), Log),
    Next is Position + 1.

rooted_without(Position, Heads, Rooted0, Rooted) :-
    foldl(join_rooted(Position), Heads, 1-Rooted0, _-Rooted1),
    (   Rooted1 =:= Rooted0
    ->  Rooted = Rooted0
    ;   rooted_without(Position, Heads, Rooted1, Rooted)
    ).

join_rooted(Excluded, Heads, Position-Rooted0, Next-Rooted) :-
    (   Position =\= Excluded,
        Heads /\ Rooted0 =\= 0
    ->  Rooted is Rooted0 \/ 1 << Position
    ;   Rooted = Rooted0
    ),
    Next is Position + 1.

head_among(Positions, arc(_, word(_, Head, _, _), _)) :-
    getbit(Positions, Head) =:= 1.

%!  remaining(+Cell, -Choices) is det.
remaining(Cell, Choices) :-
    cell_values(Cell, Values),
    arg(2, Cell, All),
    maplist(choice_numbered(All), Values, Choices).

cell_values(cell(Variable, _), Values) :-
    fd_set(Variable, Set),
    fdset_to_list(Set, Values).

choice_numbered(All, Value, Choice) :-
    arg(Value, All, Choice).

strike_each(Cells, Test, Log) :-
    maplist(strike_with(Test, Log), Cells).

strike_with(Test, Log, Cell) :-
    strike_out(Cell, Test, Log).

% Removes each choice whose arc Test succeeds on, and logs the reasons that Test gives.
strike_out(Cell, Test, Log) :-
    Cell = cell(Variable, All),
    cell_values(Cell, Values),
    exclude(is_struck(All, Test, Log), Values, Kept),
    (   Kept == Values
    ->  true
    ;   list_to_fdset(Kept, Set),
        Variable in_set Set
    ).

is_struck(All, Test, Log, Value) :-
    arg(Value, All, choice(Id, Arc, _)),
    call(Test, Arc, Reasons),
    record(Log, Id, Reasons).

% The log survives failure, so that a trace can show how a domain came to be empty.
record(Log, Id, Reasons) :-
    (   Log = log(Removals)
    ->  nb_setarg(1, Log, [Id-Reasons|Removals])
    ;   true
    ).
