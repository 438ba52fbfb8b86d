:- module(ddep_queries, [query_case/3]).
:- use_module(words).
:- use_module(bounds).
:- use_module(demands).

/** <module> Queries, which restrict the analyses by narrowing the words' domains

A query is `true`, not(Query), and(Query1, Query2), or(Query1, Query2) or test(Words, Goal). Words is a list
of Position-Arc, and Goal is a condition on those arcs. A query is split into cases that share no analysis.

Two more forms speak of a word's measures, which demands.pl describes. In measured(Position, Comparison), a measure is
compared with a number. In with_value(Position, Measure, Value, Query), Query uses the measure's Value.
*/

%!  query_case(+Query, +Domains0, -Domains) is nondet.
%   Domains is one case of Query. Every analysis of a case satisfies Query, and every analysis that satisfies Query
%   belongs to exactly one case. What the case asks of measures is left with demands.pl, for the engine to enforce.
query_case(Query, Domains0, Domains) :-
    \+ memberchk([], Domains0),
    clear_query_demands,
    truth(Query, true, Domains0, Domains).

truth(true, true) -->
    [].
truth(not(Query), Truth) -->
    { opposite(Truth, Opposite) },
    truth(Query, Opposite).
truth(and(Query1, Query2), Truth) -->
    (   { Truth = false },
        truth(Query1, false)
    ;   truth(Query1, true),
        truth(Query2, Truth)
    ).
truth(or(Query1, Query2), Truth) -->
    truth(not(and(not(Query1), not(Query2))), Truth).
truth(test(Words, Goal), Truth) -->
    { copy_term(Words-Goal, Fresh-Test) },
    tested(Fresh, Test, Truth).
truth(measured(Position, Written), Truth) -->
    { Written =.. [Operator|Operands],
      maplist(query_measure, Operands, Measures),
      Comparison =.. [Operator|Measures],
      ( Truth == true -> contrary(Comparison, Forbidden) ; Forbidden = Comparison )
    },
    forbid(Position, Forbidden).
truth(with_value(Position, Measure, Variable, Query), Truth, Domains0, Domains) :-
    copy_term(Variable-Query, Value-Fresh),
    length(Domains0, Length),
    between(0, Length, Value),
    truth(measured(Position, Measure =:= Value), true, Domains0, Domains1),
    truth(Fresh, Truth, Domains1, Domains).

contrary(Left =:= Right, Left =\= Right).
contrary(Left < Right, Right =< Left).
contrary(Left =< Right, Right < Left).

forbid(Position, Comparison, Domains0, Domains) :-
    forbid_in_query(Position, Comparison),
    tree_bounds(Domains0, Bounds),
    domain(Position, Domain, Kept, Domains0, Domains),
    exclude(must_compare(Bounds, Comparison), Domain, Kept),
    Kept \== [].

must_compare(Bounds, Comparison, choice(_, Arc, _)) :-
    is_sure(measure_range(Bounds, Arc), [[Comparison]]).

opposite(true, false).
opposite(false, true).

tested([Position-Arc], Goal, Truth) -->
    !,
    domain(Position, Domain, Kept),
    { passing(Domain, Arc, Goal, Truth, Kept) }.
tested([Position1-Arc1, Position2-Arc2], Goal, Truth) -->
    !,
    domain(Position1, Domain1, Kept1),
    domain(Position2, Domain2, Kept2),
    % Choices of the first word are put in one case if the same choices of the second word go with them.
    { convlist(partners(Arc1, Domain2, Arc2, Goal, Truth), Domain1, Pairs),
      keysort(Pairs, Sorted),
      group_pairs_by_key(Sorted, Groups),
      member(Kept2-Kept1, Groups)
    }.
tested([Position-Arc|Words], Goal, Truth) -->
    domain(Position, Domain, [Choice]),
    { Choice = choice(_, Arc, _),
      member(Choice, Domain)
    },
    tested(Words, Goal, Truth).

partners(Arc1, Domain2, Arc2, Goal, Truth, Choice, Partners-Choice) :-
    copy_term(Arc1-Arc2-Goal, Own-Other-Test),
    Choice = choice(_, Own, _),
    passing(Domain2, Other, Test, Truth, Partners).

passing(Domain, Arc, Goal, Truth, Kept) :-
    include(has_truth(Arc, Goal, Truth), Domain, Kept),
    Kept \== [].

has_truth(Arc, Goal, Truth, choice(_, Chosen, _)) :-
    (   \+ ( Arc = Chosen, Goal )
    ->  Truth == false
    ;   Truth == true
    ).

domain(Position, Old, New, Domains0, Domains) :-
    nth1(Position, Domains0, Old, Others),
    nth1(Position, Domains, New, Others).
