:- module(ddep_crossing, [crossing/3]).
:- use_module(words).
:- use_module(arcs).
:- use_module(bounds).
:- use_module(demands).
:- use_module(partial_trees).
:- use_module('../shared/ranking').
:- use_module(determinant).

/** <module> Analyses whose arcs may cross

The search accepts or refuses one arc at a time. After each decision it removes the arcs that have become impossible.
*/

%!  crossing(+Mode, +Domains, -Result) is nondet.
%   An engine, as analyses.pl describes them.
crossing(all, Domains, Analysis) :-
    crossing_analysis(everything, Domains, Analysis).
crossing(random, Domains, Analysis) :-
    maplist(random_permutation, Domains, Shuffled),
    crossing_analysis(everything, Shuffled, Analysis).
crossing(count, Domains, Count) :-
    crossing_count(Domains, Count).
crossing(above(Ranking), Domains, Analysis) :-
    maplist(sort(3, @>=), Domains, HeaviestFirst),
    crossing_analysis(within(Ranking), HeaviestFirst, Analysis).

crossing_analysis(Search, Domains, [Score|Ids]) :-
    bare_tree(Domains, Ids, Partial),
    (   has_demand(_)
    ->  Watched = watched(Ids, Domains)
    ;   Watched = nothing
    ),
    finish(Partial, Search, Watched, Score).

finish(Unchecked, Search, Watched, Score) :-
    meet_demands(Watched, Unchecked, Partial0, Penalty),
    promising(Search, Partial0, Penalty),
    Partial0 = partial(Score0, Open, _, _),
    (   required_choice(Partial0, Choice)
    ->  decide(Choice, Partial0, Partial),
        finish(Partial, Search, Watched, Score)
    ;   Open == []
    ->  Score is Score0 - Penalty
    ;   Watched == nothing,
        Open = [open(Id, Domain)]
    ->  member(choice(Id, _, Weight), Domain),
        Score is Score0 + Weight
    ;   smallest_domain(Open, Domain),
        member(Choice, Domain),
        accept(Choice, Partial0, Partial),
        finish(Partial, Search, Watched, Score)
    ).

% Refuses the arcs that the bounds on counts have doomed. Penalty is the least that soft demands will cost.
meet_demands(nothing, Partial, Partial, 0).
meet_demands(watched(Ids, Whole), Partial0, Partial, Penalty) :- % only for tree_violation
    Partial0 = partial(_, Open, _, _),
    maplist(arg(2), Open, OpenDomains),
    domains_so_far(Ids, Whole, OpenDomains, Domains),
    tree_bounds(Domains, Bounds),
    sure_penalty(Bounds, Penalty),
    refuse_all(is_doomed(Bounds), Partial0, Partial).

decide(Choice, Partial0, Partial) :-
    (   accept(Choice, Partial0, Partial)
    ;   refuse(Choice, Partial0, Partial)
    ).

promising(everything, _, _).
promising(within(Ranking), partial(Score, Open, _, _), Penalty) :-
    Paid is Score - Penalty,
    foldl(add_heaviest, Open, Paid, Bound),
    could_enter(Ranking, Bound).

add_heaviest(open(_, Domain), Bound0, Bound) :-
    aggregate_all(max(Weight), member(choice(_, _, Weight), Domain), Heaviest),
    Bound is Bound0 + Heaviest.

smallest_domain(Open, Domain) :-
    maplist(sized_domain, Open, Sized),
    keysort(Sized, [_-Domain|_]).

sized_domain(open(_, Domain), Size-Domain) :-
    length(Domain, Size).

% Counts without listing every analysis. It first decides the arcs and readings that depend on one another, and then
% counts the spanning trees of the remaining arcs.
crossing_count(Domains, Count) :-
    (   ( has_pair_constraint(hard) ; has_demand(hard) )
    ->  aggregate_all(count, crossing(all, Domains, _), Count)
    ;   aggregate_all(sum(Trees),
                      ( bare_tree(Domains, _, Bare), untangle(Bare, Partial), spanning_trees(Partial, Trees) ),
                      Count)
    ).

untangle(Partial0, Partial) :-
    (   contested_choice(Partial0, Choice)
    ->  decide(Choice, Partial0, Partial1),
        untangle(Partial1, Partial)
    ;   ambiguous_head(Partial0, Readings)
    ->  member(Word, Readings),
        fix_reading(Word, Partial0, Partial1),
        untangle(Partial1, Partial)
    ;   Partial = Partial0
    ).

% Kirchhoff's matrix-tree theorem, applied to the graph in which each connected piece of the tree is one point.
spanning_trees(Partial, Count) :-
    Partial = partial(_, Open, _, _),
    maplist(laplacian_row(Partial, Open), Open, Matrix),
    absolute_determinant(Matrix, Count).

laplacian_row(Partial, Open, open(_, Domain), Row) :-
    maplist(head_piece(Partial), Domain, Pieces),
    maplist(laplacian_cell(Partial, Domain, Pieces), Open, Row).

head_piece(Partial, choice(_, arc(_, Head, _), _), Piece) :-
    piece(Partial, Head, Piece).

laplacian_cell(Partial, [choice(_, arc(Own, _, _), _)|_], Pieces, open(_, [choice(_, arc(Other, _, _), _)|_]), Cell) :-
    (   position(Own, Position),
        position(Other, Position)
    ->  length(Pieces, Cell)
    ;   piece(Partial, Other, Piece),
        include(==(Piece), Pieces, Arcs),
        length(Arcs, Count),
        Cell is -Count
    ).
