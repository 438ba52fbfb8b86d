:- module(ddep_projective, [projective/3]).
:- use_module(arcs).
:- use_module(bounds).
:- use_module(demands).
:- use_module(local_chart).
:- use_module(spans).
:- use_module('../shared/ranking').
:- set_prolog_flag(optimise, true).

/** <module> Projective analyses, enumerated by backtracking over the items of a chart

The items are tabled, so an item that cannot be built is examined only once. Those that can be built are the nodes
of a packed forest. The chart is that of local_chart.pl if there are local constraints to keep, and otherwise that of
spans.pl. The constraints that the chart does not keep are checked during the search.
*/

:- thread_local packed/4, unexplored/2.         % Node, Take, Agenda, Rest; Node, Item
:- thread_local arc_named/2.                    % Id, Arc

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

% The local chart must be filled before it gives its first analysis, which takes a while in a long sentence. So a search
% that checks all the constraints itself goes first, for a limited number of steps.
projective_analysis(Domains, [Score|Ids]) :-    % only for pair_constraints, tree_violation
    length(Domains, Length),
    Length > 20,
    divided_constraints(hard, Local, _),
    needs_local_chart(Local, hard),
    !,
    trie_new(Found),
    catch(( head_start(Domains, [Score|Ids]), trie_insert(Found, Ids) ),
          out_of_steps,
          ( charted_analysis(Domains, [Score|Ids]), \+ trie_lookup(Found, Ids, _) )).
projective_analysis(Domains, Analysis) :-
    charted_analysis(Domains, Analysis).

charted_analysis(Domains, [Score|Ids]) :-
    start(Domains, hard, Item, Ids, Tree, Arcs),
    live(Item, Node),
    derive([Node], Tree, Arcs, 0.0, Score).

head_start(Domains, [Score|Ids]) :-
    start(Domains, nothing, Item, Ids, Tree, Arcs),
    live(Item, Node),
    derive_briefly([Node], steps(0), Tree, Arcs, 0.0, Score).

% Like derive/5, but it throws `out_of_steps` after a fixed number of steps in all.
derive_briefly([], _, _, Arcs, Score0, Score) :-
    settle(Arcs, Score0, Score).
derive_briefly([Node|Rest], Steps, Tree, Arcs0, Score0, Score) :-
    packed(Node, Take, Agenda, Rest),
    arg(1, Steps, Taken),
    ( Taken < 10000 -> Next is Taken + 1, nb_setarg(1, Steps, Next) ; throw(out_of_steps) ),
    take(Take, Tree, Arcs0, Arcs, Score0, Score1),
    derive_briefly(Agenda, Steps, Tree, Arcs, Score1, Score).

% The chart keeps the local constraints whose penalty unifies with Kept, so `nothing` keeps none. Soft ones are worth
% their states only when analyses are ranked. Arcs is `unchecked`, or checked(Constraints, Unpaid, Chosen) if some
% constraints are left to the search.
start(Domains, Kept, Item, Ids, Tree, Arcs) :-
    retractall(packed(_, _, _, _)),
    retractall(unexplored(_, _)),
    nb_setval(ddep_nodes, 0),
    divided_constraints(Kept, Local, Searched),
    set_chart(Domains, Local, Kept, Item),
    same_length(Domains, Ids),
    Tree =.. [tree|Ids],
    ( has_demand(Penalty), Penalty \= Kept -> Unpaid = demands ; Unpaid = nothing ),
    (   Searched-Unpaid == []-nothing
    ->  Arcs = unchecked
    ;   retractall(arc_named(_, _)),
        forall(( member(Domain, Domains), member(choice(Id, Arc, _), Domain) ), assertz(arc_named(Id, Arc))),
        Arcs = checked(Searched, Unpaid, [])
    ).

% Local and Searched have the Name-Penalty of each two-word constraint.
divided_constraints(Kept, Local, Searched) :-
    grammar(Grammar),
    findall(Name-Penalty, clause(Grammar:violation(Name, Penalty, _, _), _), Found),
    sort(Found, Constraints),
    partition(suits_chart(Grammar, Kept), Constraints, Local, Searched).

suits_chart(Grammar, Kept, Name-Penalty) :-
    subsumes_term(Kept, Penalty),
    \+ Grammar:nonlocal(Name).

needs_local_chart(Local, Kept) :-
    \+ ( Local == [], \+ has_demand(Kept) ).

set_chart(Domains, Local, Kept, Item) :-        % only for pair_constraints, tree_violation
    needs_local_chart(Local, Kept),
    !,
    set_local_chart(Domains, Local, Kept, Item).
set_chart(Domains, _, _, Item) :-
    set_spans(Domains, Item).

item_way(Cell-Key, Take, Parts) :-              % only for pair_constraints, tree_violation
    !,
    local_way(Cell-Key, Take, Parts).
item_way(Item, Take, Parts) :-
    way(Item, Take, Parts).

% Checks a finished tree against the constraints on counts, if the chart has not kept them all.
settle(checked(_, demands, Arcs), Score0, Score) :- % only for tree_violation
    !,
    msort(Arcs, InOrder),
    findall([choice(_, Arc, _)], member(Arc, InOrder), Domains),
    tree_bounds(Domains, Bounds),
    sure_penalty(Bounds, Penalty),
    Score is Score0 - Penalty.
settle(_, Score, Score).

derive([], _, Arcs, Score0, Score) :-
    settle(Arcs, Score0, Score).
derive([Node|Rest], Tree, Arcs0, Score0, Score) :-
    packed(Node, Take, Agenda, Rest),
    take(Take, Tree, Arcs0, Arcs, Score0, Score1),
    derive(Agenda, Tree, Arcs, Score1, Score).

% Adds an arc to the tree. Two-word constraints are checked as soon as both of their arcs have been chosen.
take(none, _, Arcs, Arcs, Score, Score).
take(pay(Penalty), _, Arcs, Arcs, Score0, Score) :-
    Score is Score0 - Penalty.
take(take(Position, Id, Weight), Tree, Arcs0, Arcs, Score0, Score) :-
    arg(Position, Tree, Id),
    (   Arcs0 == unchecked
    ->  Arcs = unchecked,
        Score is Score0 + Weight
    ;   arc_named(Id, Arc),
        Arcs0 = checked(Constraints, Unpaid, Chosen),
        maplist(pair_penalty(Constraints, Arc), Chosen, Penalties),
        sum_list(Penalties, Penalty),
        Arcs = checked(Constraints, Unpaid, [Arc|Chosen]),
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
    item_way(Item, Take, Parts),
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
    start(Domains, hard, Item, Ids, Tree, Arcs),
    wander([Item], Tree, Arcs, 0.0, Score).

% Like derive/5, but it tries the ways to build each item in a random order.
wander([], _, Arcs, Score0, Score) :-
    settle(Arcs, Score0, Score).
wander([Item|Rest], Tree, Arcs0, Score0, Score) :-
    findall(Take-Parts, item_way(Item, Take, Parts), Ways),
    random_permutation(Ways, Shuffled),
    member(Take-Parts, Shuffled),
    maplist(live, Parts, _),
    take(Take, Tree, Arcs0, Arcs, Score0, Score1),
    append(Parts, Rest, Agenda),
    wander(Agenda, Tree, Arcs, Score1, Score).

projective_count(Domains, Count) :-
    grammar(Grammar),
    (   Grammar:nonlocal(Name),
        clause(Grammar:violation(Name, hard, _, _), _)
    ->  aggregate_all(count, charted_analysis(Domains, _), Count)
    ;   divided_constraints(hard, Local, _),
        set_chart(Domains, Local, hard, Item),
        ( Item = _-_ -> local_total(Item, Count) ; total(Item, Count) )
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
    start(Domains, _, Item, Ids, Tree, Arcs),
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
    item_way(Item, Take, Parts),
    take_weight(Take, Weight),
    maplist(peak, Parts, Peaks),
    sum_list([Weight|Peaks], Best).

take_weight(none, 0.0).
take_weight(pay(Penalty), Weight) :-
    Weight is -float(Penalty).
take_weight(take(_, _, Weight), Weight).
