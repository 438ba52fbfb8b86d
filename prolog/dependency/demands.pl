:- module(ddep_demands,
          [ has_demand/1, arc_demands/2, demand_measure/2, is_counted/2, is_sure/2,
            clear_query_demands/0, forbid_in_query/2, query_measure/2
          ]).
:- use_module(words).
:- use_module(arcs).
:- set_prolog_flag(optimise, true).

/** <module> What `has`, `count` and `nonprojective` demand of the tree around a word

They speak of measures. The measures under(N) and below(N) are the numbers of a word's dependents and descendants whose
arcs pass the test counted(N, Arc). The measure `strays` is the number of words that its arc passes over although they
do not descend from its head.

Once the arc into a word is known, what remains of such a constraint is demand(Name, Penalty, Breaches). Each breach is
a list of comparisons between measures and numbers, and the word breaks the constraint if all those of some breach hold.
*/

:- thread_local query_counts/3.                 % Name, Arc, Goal

%!  has_demand(?Penalty) is nondet.
%   The grammar or the query has a demand with that penalty, which is a number or `hard`.
has_demand(Penalty) :-
    grammar(Grammar),
    clause(Grammar:tree_violation(_, Penalty, _, _, _), _).
has_demand(hard) :-
    nb_current(ddep_query_demands, [_|_]).

%!  arc_demands(+Arc, -Demands) is det.
arc_demands(Arc, Demands) :-
    findall((Name-Penalty)-Breach, breach(Arc, Name, Penalty, Breach), Found),
    sort(Found, Sorted),
    group_pairs_by_key(Sorted, Groups),
    findall(demand(Name, Penalty, Breaches), member((Name-Penalty)-Breaches, Groups), Demands).

breach(Arc, Name, Penalty, Breach) :-
    grammar(Grammar),
    Grammar:tree_violation(Name, Penalty, Arc, Breach, []).
breach(arc(word(_, Position, _, _), _, _), query, hard, [Comparison]) :-
    nb_current(ddep_query_demands, Forbidden),
    member(Position-Comparison, Forbidden).

%!  clear_query_demands is det.
clear_query_demands :-
    b_setval(ddep_query_demands, []).

%!  forbid_in_query(+Position, +Comparison) is det.
%   Demands that Comparison be false of the word at Position, until backtracking undoes this.
forbid_in_query(Position, Comparison) :-
    b_getval(ddep_query_demands, Forbidden),
    b_setval(ddep_query_demands, [Position-Comparison|Forbidden]).

%!  query_measure(+Written, -Measure) is det.
%   A query has no clauses, so it writes a count's test in place, as in under(Arc, Goal). This gives the test a name.
query_measure(Written, Measure) :-
    (   Written =.. [Depth, Arc, Goal]
    ->  variant_sha1(Arc-Goal, Name),
        ( query_counts(Name, _, _) -> true ; assertz(query_counts(Name, Arc, Goal)) ),
        Measure =.. [Depth, Name]
    ;   Measure = Written
    ).

%!  demand_measure(+Demands, -Ceiling) is nondet.
%   Ceiling is Measure-Highest, for each comparison of a measure. It treats all values from Highest up alike.
demand_measure(Demands, Measure-Highest) :-
    member(demand(_, _, Breaches), Demands),
    member(Breach, Breaches),
    member(Comparison, Breach),
    Comparison =.. [Operator, Left, Right],
    member(Measure-Other-Exclusive, [Left-Right-(<), Right-Left-(=<)]),
    \+ number(Measure),
    (   \+ number(Other)
    ->  Highest = inf
    ;   Operator == Exclusive
    ->  Highest is max(0, ceiling(Other))
    ;   Highest is max(0, floor(Other) + 1)
    ).

%!  is_counted(+Measure, +Arc) is semidet.
is_counted(Measure, Arc) :-
    arg(1, Measure, Name),
    (   query_counts(Name, Arc, Goal)
    ->  once(Goal)
    ;   grammar(Grammar),
        once(Grammar:counted(Name, Arc))
    ).

:- meta_predicate is_sure(3, +).

%!  is_sure(:Range, +Breaches) is semidet.
%   Some breach holds whatever values the measures take, given that call(Range, Measure, Low, High) bounds them.
is_sure(Range, Breaches) :-
    member(Breach, Breaches),
    maplist(must_hold(Range), Breach),
    !.

must_hold(Range, Comparison) :-
    Comparison =.. [Operator, Left, Right],
    operand_range(Range, Left, LeftLow, LeftHigh),
    operand_range(Range, Right, RightLow, RightHigh),
    holds_throughout(Operator, LeftLow, LeftHigh, RightLow, RightHigh).

operand_range(Range, Operand, Low, High) :-
    (   number(Operand)
    ->  Low = Operand,
        High = Operand
    ;   call(Range, Operand, Low, High)
    ).

holds_throughout(<, _, LeftHigh, RightLow, _) :-
    LeftHigh < RightLow.
holds_throughout(=<, _, LeftHigh, RightLow, _) :-
    LeftHigh =< RightLow.
holds_throughout(=:=, LeftLow, LeftHigh, RightLow, RightHigh) :-
    LeftHigh =< RightLow,
    RightHigh =< LeftLow.
holds_throughout(=\=, LeftLow, LeftHigh, RightLow, RightHigh) :-
    ( LeftHigh < RightLow -> true ; RightHigh < LeftLow ).
