:- module(ddep_small_chart, [small_chart/3]).
:- use_module(arcs).
:- set_prolog_flag(optimise, true).

/** <module> A tabled chart parser for projective trees (Eisner 1996), for grammars with few valency slots

In the item half(Head, At, Edge, Slots), the vertex Head at position At governs every word up to Edge, and its
dependents on that side fill Slots. In link(Head, At, Slots, Dep, DepAt, DepSlots), a half of Head meets a half
of its dependent Dep. There are polynomially many items, and tabling examines each of them once.
*/

:- thread_local may_govern/6.                   % Head, Side, Dep, DepSlots, Label, take(DepAt, Id, Weight)
:- table buildable/1, ways/2.

%!  small_chart(+Mode, +Domains, -Analysis) is nondet.
%   Analysis is [Score|Ids], with the Id of each word's arc. The only Mode is `all`.
small_chart(all, Domains, [Score|Ids]) :-
    maplist(maplist(remember_choice), Domains),
    length(Domains, Length),
    length(Ids, Length),
    slots(word(0, 0, root, []), Slots),
    derive(Ids, half(0, 0, Length, Slots), 0.0, Score).

remember_choice(choice(Id, arc(Word, word(Head, At, _, _), Label), Weight)) :-
    Word = word(Dep, DepAt, _, _),
    slots(Word, DepSlots),
    Side is sign(DepAt - At),
    assertz(may_govern(Head, Side, Dep, DepSlots, Label, take(DepAt, Id, Weight))).

% Backtracking tries each way to build an item. All of its parts are buildable, so it meets no dead end.
derive(Ids, Item, Score0, Score) :-
    ways(Item, Ways),
    member(Take-Parts, Ways),
    (   Take = take(Position, Id, Weight)
    ->  nth1(Position, Ids, Id),
        Score1 is Score0 + Weight
    ;   Score1 = Score0
    ),
    foldl(derive(Ids), Parts, Score1, Score).

ways(Item, Ways) :-
    findall(Take-Parts, ( way(Item, Take, Parts), maplist(buildable, Parts) ), Ways).

buildable(Item) :-
    once(( way(Item, _, Parts), maplist(buildable, Parts) )).

%!  way(+Item, -Take, -Parts) is nondet.
%   Item is made of the items Parts. Take is `none`, or the arc from a head to its outermost dependent.
way(half(_, At, At, Slots), none, []) :-
    forall(member(slot(_, Least, _), Slots), Least =< 0).
way(half(Head, At, Edge, Slots0), Take, [half(Dep, DepAt, Edge, Far), link(Head, At, Slots, Dep, DepAt, Near)]) :-
    Side is sign(Edge - At),
    Take = take(DepAt, _, _),
    may_govern(Head, Side, Dep, DepSlots, Label, Take),
    (Edge - DepAt) * Side >= 0,
    maplist(fill_slot(Label), Slots0, Slots),
    Inward is -Side,
    maplist(share_slot(Dep, Inward), DepSlots, Near, Far).
way(link(Head, At, Slots, Dep, DepAt, Near), none, [half(Dep, DepAt, Next, Near), half(Head, At, Split, Slots)]) :-
    Widest is abs(DepAt - At) - 1,
    between(0, Widest, Width),
    Split is At + sign(DepAt - At) * Width,
    Next is Split + sign(DepAt - At).

fill_slot(Label, slot(Labels, Least0, Most0), slot(Labels, Least, Most)) :-
    (   fills(Label, Labels)
    ->  Most0 > 0,
        Most is Most0 - 1,
        Least is max(0, Least0 - 1)
    ;   Least-Most = Least0-Most0
    ).

% Exactly Near of the dependents in a slot stand on the side towards Dep's head. The far side gets the rest.
share_slot(Dep, Inward, slot(Labels, Least, Most), slot(Labels, Near, Near), slot(Labels, FarLeast, FarMost)) :-
    (   may_govern(Dep, Inward, _, _, Label, _),
        fills(Label, Labels)
    ->  between(0, Most, Near)
    ;   Near = 0
    ),
    FarLeast is max(0, Least - Near),
    FarMost is Most - Near.
