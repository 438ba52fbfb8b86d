:- module(ddep_derivations, [survey/2, forest_count/2, forest_inside/2, derivation/3]).
:- use_module(forest).
:- use_module(peaks).
:- use_module('../shared/ranking').
:- set_prolog_flag(optimise, true).

/** <module> Counting and backtracking through a forest, which may have cycles

An analysis is [Score|Numbers], with the numbers of its productions and readings from the top down.
*/

:- thread_local layer/3.                        % Node, Layer, Kind

:- table possible/2, ranked/2.

%!  survey(+Top, -Forest) is det.
%   Forest has the nodes under Top, from the bottom up, and the cycles among them.
survey(Top, forest(Top, Nodes, Cycles)) :-
    bottom_up(part, [Top], Nodes, Cycles),
    (   Cycles == []
    ->  true
    ;   find_peaks(Nodes, Cycles),
        forall(( item_node(Item, Node), Item =.. [Kind, _, Layer], Kind \== variety ),
               assertz(layer(Node, Layer, Kind)))
    ).

part(Node, Part) :-
    way(Node, _, Parts),
    member(Part, Parts).

%!  forest_count(+Forest, -Count) is det.
forest_count(forest(Top, Nodes, Cycles), Count) :-
    (   Cycles == []
    ->  functor(Counts, counts, Top),
        maplist(node_count(Counts), Nodes),
        arg(Top, Counts, Count)
    ;   Count = 'Infinity'
    ).

node_count(Counts, Node) :-
    findall(Product, ( way(Node, _, Parts), foldl(times_count(Counts), Parts, 1, Product) ), Products),
    sum_list(Products, Count),
    arg(Node, Counts, Count).

times_count(Counts, Part, Product0, Product) :-
    arg(Part, Counts, Count),
    Product is Product0 * Count.

%!  forest_inside(+Forest, -Score) is det.
%   Score is the log of the sum of exp(score) over the analyses, or `null` if a cycle makes them endless.
forest_inside(forest(Top, Nodes, Cycles), Score) :-
    (   Cycles == []
    ->  functor(Scores, scores, Top),
        maplist(node_inside(Scores), Nodes),
        arg(Top, Scores, Score)
    ;   Score = null
    ).

node_inside(Scores, Node) :-
    findall(Sum,
            ( way(Node, Take, Parts),
              once(( Take = take(_, Weight) ; Weight = 0.0 )),
              foldl(plus_inside(Scores), Parts, Weight, Sum)
            ),
            Sums),
    max_list(Sums, Peak),
    foldl(plus_share(Peak), Sums, 0.0, Shares),
    Score is Peak + log(Shares),
    arg(Node, Scores, Score).

plus_inside(Scores, Part, Sum0, Sum) :-
    arg(Part, Scores, Score),
    Sum is Sum0 + Score.

plus_share(Peak, Sum, Shares0, Shares) :-
    Shares is Shares0 + exp(max(Sum - Peak, -700)).

%!  derivation(+Mode, +Forest, -Analysis) is nondet.
%   Gives each analysis in which no phrase contains itself. Mode is `all`, `random`, or above(Ranking), which may
%   skip the analyses that score too low to enter Ranking.
derivation(Mode, forest(Top, Nodes, Cycles), [Score|Numbers]) :-
    search_for(Mode, forest(Top, Nodes, Cycles), Search),
    (   Cycles == []
    ->  Above = unchecked
    ;   Above = []
    ),
    expand([Top-Above], Search, 0.0, Score, Numbers).

search_for(all, _, all).
search_for(random, _, random).
search_for(above(Ranking), forest(Top, Nodes, Cycles), within(Ranking, Bound)) :-
    find_peaks(Nodes, Cycles),
    peak_score(Top, Bound).

expand([], _, Score, Score, []).
expand([Node-Above|Rest], Search0, Score0, Score, Numbers0) :-
    chosen_way(Search0, Search, Node, Take, Parts),
    foldl(to_expand(Node, Above), Parts, Agenda, Rest),
    (   Take = take(Number, Weight)
    ->  Numbers0 = [Number|Numbers],
        Score1 is Score0 + Weight
    ;   Numbers0 = Numbers,
        Score1 = Score0
    ),
    expand(Agenda, Search, Score1, Score, Numbers).

chosen_way(all, all, Node, Take, Parts) :-
    way(Node, Take, Parts).
chosen_way(random, random, Node, Take, Parts) :-
    findall(Take0-Parts0, way(Node, Take0, Parts0), Ways),
    random_permutation(Ways, Shuffled),
    member(Take-Parts, Shuffled).
chosen_way(within(Ranking, Bound0), within(Ranking, Bound), Node, Take, Parts) :-
    peak_score(Node, Peak),
    ranked(Node, Ways),
    member(way(Score, Take, Parts), Ways),
    Bound is Bound0 - (Peak - Score),
    could_enter(Ranking, Bound).

ranked(Node, Ranked) :-
    findall(way(Score, Take, Parts), ( way(Node, Take, Parts), way_score(Take, Parts, Score) ), Ways),
    sort(1, @>=, Ways, Ranked).

% Puts Part on the agenda. Above lists the ancestors of Node that cover the same words, which may not occur again.
to_expand(Node, Above, Part, [Part-Banned|Rest], Rest) :-
    (   Above == unchecked
    ->  Banned = unchecked
    ;   layer(Node, Layer, Kind),
        layer(Part, Layer, _)
    ->  (   Kind == phrase
        ->  ord_add_element(Above, Node, Banned)
        ;   Banned = Above
        ),
        possible(Part, Banned)
    ;   Banned = []
    ).

possible(Node, Banned) :-
    \+ memberchk(Node, Banned),
    layer(Node, Layer, _),
    way(Node, _, Parts),
    maplist(possible_part(Layer, Banned), Parts).

possible_part(Layer, Banned, Part) :-
    (   layer(Part, Layer, _)
    ->  possible(Part, Banned)
    ;   true
    ).
