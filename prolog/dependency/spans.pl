:- module(ddep_spans, [set_spans/2, way/3]).
:- use_module(words).
:- use_module(arcs).
:- set_prolog_flag(optimise, true).

/** <module> The items of the projective chart, and the ways to build each of them (Eisner 1996)

There are polynomially many items, so a predicate that is tabled over them takes polynomial time.

  * half(Head, At, Edge, Open)
    The vertex Head, at position At, governs every word from there to Edge.
  * link(Head, At, Open, Dep, DepAt, DepOpen)
    Dep is the outermost dependent of Head, and every word between the two is governed by one of them.

Open lists the slots that are still open on this side of the head. In open_slot(Slot, Least, Most), the slot with
the number Slot must still get from Least to Most dependents.
*/

:- thread_local
    dependent/4,                                % Head, Side, Dep, DepAt
    takes/4,                                    % Head, Dep, Slots filled, take(DepAt, Id, Weight)
    valency_of/2,                               % Vertex, Open
    last_word/1.

:- table supply/4, sharings/5.

%!  set_spans(+Domains, -Item) is det.
%   Clears the chart and records the arcs in Domains. Item is the item for the whole sentence.
set_spans(Domains, half(0, 0, Length, Open)) :-
    abolish_private_tables,
    maplist(retractall, [dependent(_, _, _, _), takes(_, _, _, _), valency_of(_, _), last_word(_)]),
    length(Domains, Length),
    assertz(last_word(Length)),
    append(Domains, Choices),
    foldl(by_head, Choices, Keyed, [0-word(0, 0, root, [])]),
    keysort(Keyed, Sorted),
    group_pairs_by_key(Sorted, Groups),
    maplist(assert_head(Length), Groups),
    valency_of(0, Open).

% Files a choice under the vertex of its head, and files the dependent word under its own vertex.
by_head(Choice, [HeadVertex-Choice, DepVertex-Dep|Keyed], Keyed) :-
    Choice = choice(_, arc(Dep, Head, _), _),
    word_vertex(Head, HeadVertex),
    word_vertex(Dep, DepVertex).

assert_head(Length, Vertex-Members) :-
    (   Word = word(_, _, _, _),
        memberchk(Word, Members)
    ->  slots(Word, Slots),
        findall(open_slot(Slot, Least, Most),
                ( nth1(Slot, Slots, slot(_, Least, Written)), Most is min(Written, Length + 1) ),
                Open),
        assertz(valency_of(Vertex, Open)),
        forall(member(choice(Id, Arc, Weight), Members), assert_takes(Slots, Id, Arc, Weight))
    ;   true
    ).

assert_takes(Slots, Id, arc(word(Dep, DepAt, _, _), word(Head, At, _, _), Label), Weight) :-
    findall(Slot, ( nth1(Slot, Slots, slot(Labels, _, _)), fills(Label, Labels) ), Filled),
    (   takes(Head, Dep, _, _)
    ->  true
    ;   Side is sign(DepAt - At),
        assertz(dependent(Head, Side, Dep, DepAt))
    ),
    assertz(takes(Head, Dep, Filled, take(DepAt, Id, Weight))).

%!  way(+Item, -Take, -Parts) is nondet.
%   Item is made of the items Parts, and of one arc unless Take is `none`.
way(half(Head, At, Edge, Open0), none, Parts) :-
    within(Head, At, Edge, Open0, Open),
    (   At == Edge
    ->  Parts = []
    ;   Side is sign(Edge - At),
        dependent(Head, Side, Dep, DepAt),
        (Edge - DepAt) * Side >= 0,
        sharings(Dep, DepAt, Side, Edge, Sharings),
        member(Near-Far, Sharings),
        Parts = [half(Dep, DepAt, Edge, Far), link(Head, At, Open, Dep, DepAt, Near)]
    ).
way(link(Head, At, Open0, Dep, DepAt, Near0), Take, [half(Dep, DepAt, Next, Near), half(Head, At, Split, Open)]) :-
    Side is sign(DepAt - At),
    Neighbour is At + Side,
    within(Dep, DepAt, Neighbour, Near0, Near),
    takes(Head, Dep, Filled, Take),
    fill_slots(Open0, Filled, Open),
    Widest is abs(DepAt - At) - 1,
    between(0, Widest, Width),
    Split is At + Side * Width,
    Next is Split + Side.

fill_slots([], _, []).
fill_slots([open_slot(Slot, Least0, Most0)|Open0], Filled, [open_slot(Slot, Least, Most)|Open]) :-
    (   memberchk(Slot, Filled)
    ->  Most0 > 0,
        Most is Most0 - 1,
        Least is max(0, Least0 - 1)
    ;   Least = Least0,
        Most = Most0
    ),
    fill_slots(Open0, Filled, Open).

% Fails early if the span has too few words to fill a slot. A slot that the span cannot violate is dropped, so that
% items which differ only in such slots become one item.
within(_, _, _, [], []) :-
    !.
within(Head, At, Edge, Open0, Open) :-
    supply(Head, At, Edge, Supply),
    clip(Open0, Supply, Open).

clip([], _, []).
clip([open_slot(Slot, Least, Most0)|Open0], Supply, Open) :-
    arg(Slot, Supply, Available),
    Most is min(Most0, Available),
    Least =< Most,
    (   Least =:= 0,
        Most =:= Available
    ->  Open = Rest
    ;   Open = [open_slot(Slot, Least, Most)|Rest]
    ),
    clip(Open0, Supply, Rest).

% Supply says, for each slot of Head, how many of the words from At to Edge could fill it.
supply(Head, At, Edge, Supply) :-
    valency_of(Head, Open),
    findall(Slot-DepAt,
            ( takes(Head, _, Filled, take(DepAt, _, _)),
              (DepAt - At) * (Edge - DepAt) >= 0,
              member(Slot, Filled)
            ),
            Found),
    sort(Found, Fillers),
    maplist(slot_supply(Fillers), Open, Counts),
    Supply =.. [supply|Counts].

slot_supply(Fillers, open_slot(Slot, _, _), Count) :-
    findall(x, member(Slot-_, Fillers), Found),
    length(Found, Count).

% The table holds one list, since the order of a table's answers may differ from run to run.
sharings(Dep, DepAt, Side, Edge, Sharings) :-
    findall(Near-Far, sharing(Dep, DepAt, Side, Edge, Near, Far), All),
    sort(All, Sharings).

% Divides Dep's slots between its near half, which faces its head, and its far half, which reaches Edge.
sharing(Dep, DepAt, Side, Edge, Near, Far) :-
    (   Side > 0
    ->  End = 0
    ;   last_word(End)
    ),
    supply(Dep, DepAt, End, NearSupply),
    supply(Dep, DepAt, Edge, FarSupply),
    valency_of(Dep, Open),
    maplist(share(NearSupply, FarSupply), Open, Near0, Far0),
    clip(Near0, NearSupply, Near),
    clip(Far0, FarSupply, Far).

share(NearSupply, FarSupply, open_slot(Slot, Least, Most),
      open_slot(Slot, NearLeast, NearMost), open_slot(Slot, FarLeast, FarMost)) :-
    arg(Slot, NearSupply, NearAvailable),
    arg(Slot, FarSupply, FarAvailable),
    (   % Either the near half has so few dependents that the far half may have any number,
        NearLeast = Least,
        NearMost is min(NearAvailable, Most - FarAvailable),
        NearLeast =< NearMost,
        FarLeast = 0,
        FarMost = FarAvailable
    ;   % or it has an exact number of them, and the far half is limited to the rest.
        Highest is min(NearAvailable, Most),
        between(0, Highest, NearLeast),
        \+ ( NearLeast >= Least, NearLeast =< Most - FarAvailable ),
        NearMost = NearLeast,
        FarLeast is max(0, Least - NearLeast),
        FarLeast =< FarAvailable,
        FarMost is Most - NearLeast
    ).
