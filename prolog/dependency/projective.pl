:- module(ddep_projective, [projective/3]).
:- use_module(arcs).
:- use_module(spans).
:- use_module('../shared/ranking').
:- set_prolog_flag(optimise, true).

/** <module> Projective analyses, enumerated by backtracking over the items of spans.pl

The items are tabled, so an item that cannot be built is examined only once. Those that can be built are the nodes
of a packed forest.
*/

:- thread_local packed/4, unexplored/2.         % Node, Take, Agenda, Rest; Node, Item

:- table live/2, total/2, peak/2, ranked_ways/2.

%!  projective(+Mode, +Domains, -Result) is nondet.
%   An engine, as analyses.pl describes them.
projective(all, Domains, Analysis) :-
    projective_analysis(Domains, Analysis).
projective(random, Domains, Analysis) :-
    projective_random(Domains, Analysis).
projective(count, Domains, Count) :-
    projective_count(Domains, Count).
projective(above(Ranking), Domains, Analysis) :-
    projective_above(Ranking, Domains, Analysis).

projective_analysis(Domains, [Score|Ids]) :-
    start(Domains, Item, Ids, Tree, Arcs),
    live(Item, Node),
    derive([Node], Tree, Arcs, 0.0, Score).

start(Domains, Item, Ids, Tree, Arcs) :-
    retractall(packed(_, _, _, _)),
    retractall(unexplored(_, _)),
    nb_setval(ddep_nodes, 0),
    set_spans(Domains, Item),
    same_length(Domains, Ids),
    Tree =.. [tree|Ids],
    (   has_pair_constraint(_)
    ->  Arcs = []
    ;   Arcs = unchecked
    ).

derive([], _, _, Score, Score).
derive([Node|Rest], Tree, Arcs0, Score0, Score) :-
    packed(Node, Take, Agenda, Rest),
    take(Take, Tree, Arcs0, Arcs, Score0, Score1),
    derive(Agenda, Tree, Arcs, Score1, Score).

% Adds an arc to the tree. Two-word constraints are checked as soon as both of their arcs have been chosen.
take(none, _, Arcs, Arcs, Score, Score).
take(take(Position, Id, Weight), Tree, Arcs0, Arcs, Score0, Score) :-
    arg(Position, Tree, Id),
    (   Arcs0 == unchecked
    ->  Arcs = unchecked,
        Score is Score0 + Weight
    ;   arc_named(Id, Arc),
        maplist(pair_penalty(Arc), Arcs0, Penalties),
        sum_list(Penalties, Penalty),
        Arcs = [Arc|Arcs0],
        Score is Score0 + Weight - Penalty
    ).

% live(+Item, -Node): Item can be built, and packed/4 lists the ways to build it under the number Node. Node is
% `empty` for a half that covers no words. Only the first way is found now, so that the first analysis comes
% quickly. The others are found and stored when backtracking first asks for them.
live(Item, Node) :-
    once(live_way(Item, Take, Agenda, Rest)),
    (   Take-Agenda == none-Rest
    ->  Node = empty
    ;   nb_getval(ddep_nodes, Node),
        Next is Node + 1,
        nb_setval(ddep_nodes, Next),
        assertz(packed(Node, Take, Agenda, Rest)),
        assertz((packed(Node, Take2, Agenda2, Rest2) :- other_way(Node, Take2, Agenda2, Rest2)), Clause),
        assertz(unexplored(Node, Item-Clause))
    ).

live_way(Item, Take, Agenda, Rest) :-
    way(Item, Take, Parts),
    foldl(live_part, Parts, Agenda, Rest).

live_part(Item, Agenda, Rest) :-
    live(Item, Node),
    (   Node == empty
    ->  Agenda = Rest
    ;   Agenda = [Node|Rest]
    ).

other_way(Node, Take, Agenda, Rest) :-
    retract(unexplored(Node, Item-Clause)),
    erase(Clause),
    findall(packed(Node, Take1, Agenda1, Rest1), live_way(Item, Take1, Agenda1, Rest1), [_First|Others]),
    maplist(assertz, Others),
    member(packed(Node, Take, Agenda, Rest), Others).

projective_random(Domains, [Score|Ids]) :-
    start(Domains, Item, Ids, Tree, Arcs),
    wander([Item], Tree, Arcs, 0.0, Score).

% Like derive/5, but it tries the ways to build each item in a random order.
wander([], _, _, Score, Score).
wander([Item|Rest], Tree, Arcs0, Score0, Score) :-
    findall(Take-Parts, way(Item, Take, Parts), Ways),
    random_permutation(Ways, Shuffled),
    member(Take-Parts, Shuffled),
    maplist(live, Parts, _),
    take(Take, Tree, Arcs0, Arcs, Score0, Score1),
    append(Parts, Rest, Agenda),
    wander(Agenda, Tree, Arcs, Score1, Score).

projective_count(Domains, Count) :-
    (   has_pair_constraint(hard)
    ->  aggregate_all(count, projective_analysis(Domains, _), Count)
    ;   set_spans(Domains, Item),
        total(Item, Count)
    ).

% Total is the number of different subtrees that Item stands for.
total(Item, Total) :-
    findall(Product, ( way(Item, _, Parts), product(Parts, 1, Product) ), Products),
    sum_list(Products, Total).

product([], Product, Product).
product([Item|Items], Product0, Product) :-
    total(Item, Total),
    Total > 0,
    Product1 is Product0 * Total,
    product(Items, Product1, Product).

projective_above(Ranking, Domains, [Score|Ids]) :-
    start(Domains, Item, Ids, Tree, Arcs),
    peak(Item, Peak),
    descend([Item], Ranking, Tree, Arcs, Peak, 0.0, Score).

% Branch and bound. Hope is the most that the items on the agenda can still add to the score.
descend([], _, _, _, _, Score, Score).
descend([Item|Rest], Ranking, Tree, Arcs0, Hope0, Score0, Score) :-
    peak(Item, Peak),
    ranked_ways(Item, Ways),
    member(way(Best, Take, Parts), Ways),
    take(Take, Tree, Arcs0, Arcs, Score0, Score1),
    take_weight(Take, Weight),
    Hope is Hope0 - (Peak - Best) - Weight,
    Bound is Score1 + Hope,
    could_enter(Ranking, Bound),
    append(Parts, Rest, Agenda),
    descend(Agenda, Ranking, Tree, Arcs, Hope, Score1, Score).

% Peak is the score of the best way to build Item.
peak(Item, Peak) :-
    findall(Best, scored_way(Item, way(Best, _, _)), Scores),
    max_list(Scores, Peak).

ranked_ways(Item, Ranked) :-
    findall(Way, scored_way(Item, Way), Ways),
    sort(1, @>=, Ways, Ranked).

scored_way(Item, way(Best, Take, Parts)) :-
    way(Item, Take, Parts),
    take_weight(Take, Weight),
    maplist(peak, Parts, Peaks),
    sum_list([Weight|Peaks], Best).

take_weight(none, 0.0).
take_weight(take(_, _, Weight), Weight).
