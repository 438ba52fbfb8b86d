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
%   Every tree within Bounds that has Arc breaks one of the hard constraints with these Names. The word that breaks it
%   is the arc's dependent, or its head, or another word that cannot do without this dependent.
dooms(Bounds, Arc, Names) :-
    Arc = arc(word(_, Dep, _, _), word(_, Head, _, _), _),
    (   findall(Name, sure_breach(measure_range(Bounds), Arc, Name, hard), Names),
        Names \== []
    ;   dooms_word(Bounds, Dep, by(Arc), Head, Names)
    ;   word_sets(Bounds, claims, Claims),
        nth1(Dep, Claims, Claimants),
        member(Other-Names, Claimants),
        Other =\= Head
    ),
    !.

% Each choice of the word at Head breaks one of Names, if Dep is attached to it by(Arc), or is attached `elsewhere`.
dooms_word(Bounds, Dep, How, Head, Names) :-
    Bounds = bounds(Domains, _),
    Head > 0,
    nth1(Head, Domains, Domain),
    maplist(breach_given(Bounds, Dep, How), Domain, Found),
    sort(Found, Names).

breach_given(Bounds, Dep, How, choice(_, Arc, _), Name) :-
    once(sure_breach(range_given(Bounds, Dep, How), Arc, Name, hard)).

% The range of a measure, with what Dep adds to it now known.
range_given(Bounds, Dep, How, Arc, Measure, Low, High) :-
    measure_range(Bounds, Arc, Measure, Low0, High0),
    (   known_share(How, Measure, Share)
    ->  Arc = arc(word(_, Head, _, _), _, _),
        word_sets(Bounds, Measure, Counters),
        nth1(Dep, Counters, Sure-Possible),
        Low is Low0 - getbit(Sure, Head) + Share,
        High is High0 - getbit(Possible, Head) + Share
    ;   Low-High = Low0-High0
    ).

known_share(elsewhere, under(_), 0).
known_share(by(Arc), Measure, Share) :-
    Measure \== strays,
    ( is_counted(Measure, Arc) -> Share = 1 ; Share = 0 ).

%!  is_doomed(+Bounds, +Choice) is semidet.
is_doomed(Bounds, choice(_, Arc, _)) :-
    dooms(Bounds, Arc, _).

%!  sure_penalty(+Bounds, -Total) is semidet.
%   Total is what the words with only one choice must pay. Fails if one of them must break a hard constraint.
sure_penalty(Bounds, Total) :-
    Bounds = bounds(Domains, _),
    findall(Penalty,
            ( member([choice(_, Arc, _)], Domains), sure_breach(measure_range(Bounds), Arc, _, Penalty) ),
            Penalties),
    \+ memberchk(hard, Penalties),
    sum_list(Penalties, Total).

sure_breach(Range, Arc, Name, Penalty) :-
    arc_demands(Arc, Demands),
    member(demand(Name, Penalty, Breaches), Demands),
    is_sure(call(Range, Arc), Breaches).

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

% Sets has, for each word, the Sure-Possible of its ancestors or of the words in whose measure it is counted. Its
% `claims` are a list of Head-Names, for the words that would break those constraints without it.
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
new_word_sets(claims, Bounds, Claims) :-
    Bounds = bounds(Domains, _),
    findall(Claimants, ( nth1(Dep, Domains, Domain), claimants(Bounds, Dep, Domain, Claimants) ), Claims).
new_word_sets(under(Name), bounds(Domains, _), Sets) :-
    maplist(counting_heads(under(Name)), Domains, Sets).
new_word_sets(below(Name), Bounds, Sets) :-
    Bounds = bounds(Domains, _),
    word_sets(Bounds, ancestors, Ancestors),
    maplist(counting_ancestors(below(Name)), Domains, Ancestors, Sets).

claimants(Bounds, Dep, Domain, Claimants) :-
    findall(Head, member(choice(_, arc(_, word(_, Head, _, _), _), _), Domain), Found),
    sort(Found, Heads),
    findall(Head-Names, ( member(Head, Heads), dooms_word(Bounds, Dep, elsewhere, Head, Names) ), Claimants).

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
