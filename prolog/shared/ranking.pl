:- module(ddep_ranking, [best_of/5, could_enter/2]).
:- set_prolog_flag(optimise, true).

/** <module> The best few solutions of a goal, without keeping them all
*/

:- meta_predicate best_of(+, -, ?, 0, -).

%!  best_of(+K, -Ranking, ?Analysis, :Goal, -Best) is det.
%   Best is the list of the K highest-scoring solutions of Goal, each an Analysis of the form [Score|_]. Goal may
%   call could_enter/2 on Ranking to abandon a hopeless branch.
best_of(K, Ranking, Analysis, Goal, Best) :-
    Ranking = ranking(K, none, 0, []),
    forall(Goal, enter(Ranking, Analysis)),
    trim(Ranking),
    arg(4, Ranking, Best).

%!  could_enter(+Ranking, +Bound) is semidet.
%   An analysis with the score Bound would beat the worst of those that are kept so far. A tie is not enough.
could_enter(ranking(_, Floor, _, _), Bound) :-
    (   Floor == none
    ->  true
    ;   Bound > Floor + 1.0e-12 * (1 + abs(Floor))
    ).

% The list is sorted and cut only now and then, so that a large K costs little for each entry.
enter(Ranking, Analysis) :-
    Ranking = ranking(K, _, Size0, Kept),
    nb_setarg(4, Ranking, [Analysis]),
    arg(4, Ranking, Cell),
    nb_linkarg(2, Cell, Kept),
    Size is Size0 + 1,
    nb_setarg(3, Ranking, Size),
    (   Size >= K + K // 8
    ->  trim(Ranking)
    ;   true
    ).

trim(Ranking) :-
    Ranking = ranking(K, _, Size, Kept),
    sort(1, @>=, Kept, Sorted),
    (   Size >= K
    ->  length(Best, K),
        append(Best, _, Sorted),
        last(Best, [Floor|_]),
        nb_setarg(2, Ranking, Floor),
        nb_setarg(3, Ranking, K)
    ;   Best = Sorted
    ),
    nb_setarg(4, Ranking, Best).
