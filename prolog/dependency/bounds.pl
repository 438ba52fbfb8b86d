:- module(ddep_bounds, [tree_bounds/2, measure_range/5, dooms/3, is_doomed/2, sure_penalty/2, domains_so_far/4]).
:- use_module(demands).
:- set_prolog_flag(optimise, true).

/** <module> Bounds on the measures of demands.pl, in a tree that is only partly known

What is known is a domain for each word. If every domain has one choice, the bounds are exact. A set of positions is the
bits of an integer, and Sure-Possible is a pair of sets: those that must have some property, and those that may.
*/

%!  tree_bounds(+Domains, -Bounds) is det.
%   The last argument of Bounds keeps what has been worked out so far, even across backtracking.
tree_bounds(Domains, bounds(Domains, [])).

%!  dooms(+Bounds, +Arc, -Names) is semidet.
%   Every tree within Bounds that has Arc breaks the hard constraints with these Names, of which there is at least one.
dooms(Bounds, Arc, Names) :-
    findall(Name, sure_breach(Bounds, Arc, Name, hard), Names),
    Names \== [].

%!  is_doomed(+Bounds, +Choice) is semidet.
is_doomed(Bounds, choice(_, Arc, _)) :-
    once(sure_breach(Bounds, Arc, _, hard)).

%!  sure_penalty(+Bounds, -Total) is semidet.
%   Total is what the words with only one choice must pay. Fails if one of them must break a hard constraint.
sure_penalty(Bounds, Total) :-
    Bounds = bounds(Domains, _),
    findall(Penalty, ( member([choice(_, Arc, _)], Domains), sure_breach(Bounds, Arc, _, Penalty) ), Penalties),
    \+ memberchk(hard, Penalties),
    sum_list(Penalties, Total).

sure_breach(Bounds, Arc, Name, Penalty) :-
    arc_demands(Arc, Demands),
    member(demand(Name, Penalty, Breaches), Demands),
    is_sure(measure_range(Bounds, Arc), Breaches).

%!  domains_so_far(+Ids, +Whole, +Open, -Domains) is det.
%   A word whose Id is bound has that choice from its domain in Whole. The other words have the domains in Open.
domains_so_far([], [], [], []).
domains_so_far([Id|Ids], [All|Whole], Open0, [Domain|Domains]) :-
    (   var(Id)
    ->  Open0 = [Domain|Open]
    ;   Domain = [choice(Id, Arc, Weight)],
        memberchk(choice(Id, Arc, Weight), All),
        Open = Open0
    ),
    domains_so_far(Ids, Whole, Open, Domains).

%!  measure_range(+Bounds, +Arc, +Measure, -Low, -High) is det.
%   In every tree within Bounds that has Arc, this Measure of its dependent lies from Low to High.
measure_range(Bounds, arc(word(_, Dep, _, _), word(_, Head, _, _), _), Measure, Low, High) :-
    (   Measure == strays
    ->  word_sets(Bounds, ancestors, Ancestors),
        findall(Sets, ( nth1(At, Ancestors, Sets), Head > 0, (At - Dep) * (At - Head) < 0 ), Passed),
        foldl(add_members(Head), Passed, 0-0, Sure-Possible),
        length(Passed, Width),
        Low is Width - Possible,
        High is Width - Sure
    ;   word_sets(Bounds, Measure, Counters),
        nth1(Dep, Counters, _, Others),
        foldl(add_members(Dep), Others, 0-0, Low-High)
    ).

add_members(Position, Sure-Possible, Low0-High0, Low-High) :-
    Low is Low0 + getbit(Sure, Position),
    High is High0 + getbit(Possible, Position).

% Sets has Sure-Possible for each word: its ancestors, or the words in whose measure it is counted.
word_sets(Bounds, Kind, Sets) :-
    (   arg(2, Bounds, Known),
        memberchk(Kind-Sets, Known)
    ->  true
    ;   new_word_sets(Kind, Bounds, Sets),
        arg(2, Bounds, Known),
        nb_setarg(2, Bounds, [Kind-Sets|Known])
    ).

new_word_sets(ancestors, bounds(Domains, _), Ancestors) :-
    maplist(head_sets, Domains, Heads),
    ancestor_sets(Heads, Ancestors).
new_word_sets(under(Name), bounds(Domains, _), Sets) :-
    maplist(counting_heads(under(Name)), Domains, Sets).
new_word_sets(below(Name), Bounds, Sets) :-
    Bounds = bounds(Domains, _),
    word_sets(Bounds, ancestors, Ancestors),
    maplist(counting_ancestors(below(Name)), Domains, Ancestors, Sets).

counting_heads(Measure, Domain, Sure-Possible) :-
    partition(has_counted_arc(Measure), Domain, Counted, Others),
    head_sets(Counted, Only-Possible),
    ( Others == [] -> Sure = Only ; Sure = 0 ).

counting_ancestors(Measure, Domain, SureAbove-PossiblyAbove, Sure-Possible) :-
    partition(has_counted_arc(Measure), Domain, Counted, Others),
    ( Others == [] -> Sure = SureAbove ; Sure = 0 ),
    ( Counted == [] -> Possible = 0 ; Possible = PossiblyAbove ).

has_counted_arc(Measure, choice(_, Arc, _)) :-
    is_counted(Measure, Arc).

head_sets(Domain, Sure-Possible) :-
    foldl(with_head, Domain, 0, Possible),
    ( popcount(Possible) =:= 1 -> Sure = Possible ; Sure = 0 ).

with_head(choice(_, arc(_, word(_, Head, _, _), _), _), Set0, Set) :-
    Set is Set0 \/ 1 << Head.

% Warshall's algorithm for the transitive closure.
ancestor_sets(Heads, Ancestors) :-
    findall(Position, nth1(Position, Heads, _), Positions),
    foldl(paths_through, Positions, Heads, Ancestors).

paths_through(Position, Sets0, Sets) :-
    nth1(Position, Sets0, Higher),
    maplist(path_through(Position, Higher), Sets0, Sets).

path_through(Position, SureHigher-PossiblyHigher, Sure0-Possible0, Sure-Possible) :-
    Sure is Sure0 \/ SureHigher * getbit(Sure0, Position),
    Possible is Possible0 \/ PossiblyHigher * getbit(Possible0, Position).
