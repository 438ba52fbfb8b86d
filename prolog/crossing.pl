:- module(ddep_crossing, [crossing_analysis/2, crossing_random/2, crossing_count/2, crossing_above/3]).
:- use_module(words).
:- use_module(arcs).
:- use_module(partial_trees).
:- use_module(ranking).
:- use_module(determinant).

/** <module> Analyses whose arcs may cross: an arc is taken or refused, and the domains narrow

An analysis is [Score|Ids], with the Id of each word's arc in the order of the words.
*/

%!  crossing_analysis(+Domains, -Analysis) is nondet.
crossing_analysis(Domains, Analysis) :-
    crossing_above(everything, Domains, Analysis).

%!  crossing_random(+Domains, -Analysis) is nondet.
crossing_random(Domains, Analysis) :-
    maplist(random_permutation, Domains, Shuffled),
    crossing_analysis(Shuffled, Analysis).

%!  crossing_above(+Ranking, +Domains, -Analysis) is nondet.
%   The analyses that could still enter Ranking, or with `everything`, all of them.
crossing_above(Ranking, Domains0, [Score|Ids]) :-
    (   Ranking == everything
    ->  Domains = Domains0
    ;   maplist(sort(3, @>=), Domains0, Domains)
    ),
    bare_tree(Domains, Ids, Partial),
    complete(Partial, Ranking, Score).

complete(Partial0, Ranking, Score) :-
    promising(Ranking, Partial0),
    Partial0 = partial(Score0, Open, _, _),
    (   required_choice(Partial0, Choice)
    ->  decide(Choice, Partial0, Partial),
        complete(Partial, Ranking, Score)
    ;   Open == []
    ->  Score = Score0
    ;   Open = [open(Id, Domain)]
    ->  member(choice(Id, _, Weight), Domain),
        Score is Score0 + Weight
    ;   smallest_domain(Open, Domain),
        member(Choice, Domain),
        accept(Choice, Partial0, Partial),
        complete(Partial, Ranking, Score)
    ).

decide(Choice, Partial0, Partial) :-
    (   accept(Choice, Partial0, Partial)
    ;   refuse(Choice, Partial0, Partial)
    ).

promising(Ranking, partial(Score, Open, _, _)) :-
    (   Ranking == everything
    ->  true
    ;   foldl(add_heaviest, Open, Score, Bound),
        could_enter(Ranking, Bound)
    ).

add_heaviest(open(_, Domain), Bound0, Bound) :-
    aggregate_all(max(Weight), member(choice(_, _, Weight), Domain), Heaviest),
    Bound is Bound0 + Heaviest.

smallest_domain(Open, Domain) :-
    maplist(sized_domain, Open, Sized),
    keysort(Sized, [_-Domain|_]).

sized_domain(open(_, Domain), Size-Domain) :-
    length(Domain, Size).

%!  crossing_count(+Domains, -Count) is det.
%   Decides whatever ties arcs together, and counts the spanning trees of what is left.
crossing_count(Domains, Count) :-
    (   has_pair_constraint(hard)
    ->  aggregate_all(count, crossing_analysis(Domains, _), Count)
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

% The matrix-tree theorem, on the graph in which each piece of the tree so far is one vertex.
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
