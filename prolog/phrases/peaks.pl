:- module(ddep_peaks, [find_peaks/2, peak_score/2, way_score/3]).
:- use_module(forest).
:- set_prolog_flag(optimise, true).

/** <module> The best score of each node of the forest, by Bellman-Ford where it has cycles
*/

:- thread_local best_way/4.                     % Node, Score, Take, Parts

%!  find_peaks(+Nodes, +Cycles) is det.
%   The arguments are those of bottom_up/4. A cycle of positive weight is an error.
find_peaks(Nodes, Cycles) :-
    include(improves, Nodes, Improved),
    (   ( Cycles == [] ; Improved == [] )
    ->  true
    ;   bottom_up(best_part, Nodes, _, [Node-Path|_])       % the best ways form a cycle only if it gains weight
    ->  once(append(Inside, [Node|_], Path)),
        aggregate_all(max(Weight, Number),
                      ( member(On, [Node|Inside]), best_way(On, _, take(Number, Weight), _) ),
                      max(_, Heaviest)),
        throw(ddep(positive_cycle(Heaviest)))
    ;   find_peaks(Nodes, Cycles)
    ).

improves(Node) :-
    findall(best_way(Node, Score, Take, Parts), ( way(Node, Take, Parts), way_score(Take, Parts, Score) ), Ways),
    sort(2, @>=, Ways, [Best|_]),
    arg(2, Best, New),
    \+ ( peak_score(Node, Old), New =< Old + 1.0e-9 ),
    retractall(best_way(Node, _, _, _)),
    assertz(Best).

best_part(Node, Part) :-
    best_way(Node, _, _, Parts),
    member(Part, Parts).

%!  peak_score(+Node, -Score) is semidet.
peak_score(Node, Score) :-
    best_way(Node, Score, _, _).

%!  way_score(+Take, +Parts, -Score) is semidet.
way_score(Take, Parts, Score) :-
    maplist(peak_score, Parts, Scores),
    sum_list(Scores, Sum),
    (   Take = take(_, Weight)
    ->  Score is Sum + Weight
    ;   Score is float(Sum)
    ).
