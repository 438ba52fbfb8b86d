:- module(ddep_spans, [set_spans/2, way/3, arc_named/2]).
:- use_module(words).
:- use_module(arcs).
:- set_prolog_flag(optimise, true).

/** <module> The ways to build a projective tree, from the top down

There are polynomially many items, so whatever is tabled over them takes polynomial time.

  * half(Head, At, Edge, Needs)
    The node Head, at position At, governs every word from there to Edge.
  * link(Head, At, Needs, Dep, DepAt, DepNeeds)
    Dep is the outermost dependent of Head, and between them the two govern all that lies between.

Needs is what is left of a valency on this side: need(Slot, Least, Most), where Slot is a slot's number.
*/

:- thread_local
    dependent/4,                                % Head, Side, Dep, DepAt
    takes/4,                                    % Head, Dep, Slots filled, take(DepAt, Id, Weight)
    valency_of/2,                               % Vertex, Needs
    arc_named/2,                                % Id, Arc
    last_word/1.

:- table supply/4, sharing/6.

%!  set_spans(+Domains, -Item) is det.
%   Forget all earlier items. Item stands for the whole sentence under Domains.
set_spans(Domains, half(0, 0, Length, Needs)) :-
    abolish_private_tables,
    maplist(retractall, [dependent(_, _, _, _), takes(_, _, _, _), valency_of(_, _), arc_named(_, _), last_word(_)]),
    length(Domains, Length),
    assertz(last_word(Length)),
    append(Domains, Choices),
    foldl(by_head, Choices, Keyed, [0-word(0, 0, root, [])]),
    keysort(Keyed, Sorted),
    group_pairs_by_key(Sorted, Groups),
    maplist(assert_head(Length), Groups),
    (   has_pair_constraint(_)
    ->  forall(member(choice(Id, Arc, _), Choices), assertz(arc_named(Id, Arc)))
    ;   true
    ),
    valency_of(0, Needs).

% Each node gets the choices that have it as head, and itself for each choice that has it as dependent.
by_head(Choice, [HeadVertex-Choice, DepVertex-Dep|Keyed], Keyed) :-
    Choice = choice(_, arc(Dep, Head, _), _),
    word_vertex(Head, HeadVertex),
    word_vertex(Dep, DepVertex).

assert_head(Length, Vertex-Members) :-
    (   Word = word(_, _, _, _),
        memberchk(Word, Members)
    ->  slots(Word, Slots),
        findall(need(Slot, Least, Most),
                ( nth1(Slot, Slots, slot(_, Least, Bound)), Most is min(Bound, Length + 1) ),
                Needs),
        assertz(valency_of(Vertex, Needs)),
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
way(half(Head, At, Edge, Needs0), none, Parts) :-
    within(Head, At, Edge, Needs0, Needs),
    (   At == Edge
    ->  Parts = []
    ;   Side is sign(Edge - At),
        dependent(Head, Side, Dep, DepAt),
        (Edge - DepAt) * Side >= 0,
        sharing(Dep, DepAt, Side, Edge, Near, Far),
        Parts = [half(Dep, DepAt, Edge, Far), link(Head, At, Needs, Dep, DepAt, Near)]
    ).
way(link(Head, At, Needs0, Dep, DepAt, Near0), Take, [half(Dep, DepAt, Next, Near), half(Head, At, Split, Needs)]) :-
    Side is sign(DepAt - At),
    Neighbour is At + Side,
    within(Dep, DepAt, Neighbour, Near0, Near),
    takes(Head, Dep, Filled, Take),
    spend(Needs0, Filled, Needs),
    Widest is abs(DepAt - At) - 1,
    between(0, Widest, Width),
    Split is At + Side * Width,
    Next is Split + Side.

spend([], _, []).
spend([need(Slot, Least0, Most0)|Needs0], Filled, [need(Slot, Least, Most)|Needs]) :-
    (   memberchk(Slot, Filled)
    ->  Most0 > 0,
        Most is Most0 - 1,
        Least is max(0, Least0 - 1)
    ;   Least = Least0,
        Most = Most0
    ),
    spend(Needs0, Filled, Needs).

% An early check: the span must hold enough words for each need. Needs that it cannot break are dropped, so
% that items which differ only in those are one item.
within(_, _, _, [], []) :-
    !.
within(Head, At, Edge, Needs0, Needs) :-
    supply(Head, At, Edge, Supply),
    clip(Needs0, Supply, Needs).

clip([], _, []).
clip([need(Slot, Least, Most0)|Needs0], Supply, Needs) :-
    arg(Slot, Supply, Available),
    Most is min(Most0, Available),
    Least =< Most,
    (   Least =:= 0,
        Most =:= Available
    ->  Needs = Rest
    ;   Needs = [need(Slot, Least, Most)|Rest]
    ),
    clip(Needs0, Supply, Rest).

% For each slot of Head, how many words from At to Edge could fill it.
supply(Head, At, Edge, Supply) :-
    valency_of(Head, Needs),
    findall(Slot-DepAt,
            ( takes(Head, _, Filled, take(DepAt, _, _)),
              (DepAt - At) * (Edge - DepAt) >= 0,
              member(Slot, Filled)
            ),
            Found),
    sort(Found, Fillers),
    maplist(slot_supply(Fillers), Needs, Counts),
    Supply =.. [supply|Counts].

slot_supply(Fillers, need(Slot, _, _), Count) :-
    findall(x, member(Slot-_, Fillers), Found),
    length(Found, Count).

% The ways to share Dep's valency between the half towards its head and the half that reaches Edge.
sharing(Dep, DepAt, Side, Edge, Near, Far) :-
    (   Side > 0
    ->  End = 0
    ;   last_word(End)
    ),
    supply(Dep, DepAt, End, NearSupply),
    supply(Dep, DepAt, Edge, FarSupply),
    valency_of(Dep, Needs),
    maplist(share(NearSupply, FarSupply), Needs, Near0, Far0),
    clip(Near0, NearSupply, Near),
    clip(Far0, FarSupply, Far).

share(NearSupply, FarSupply, need(Slot, Least, Most), need(Slot, NearLeast, NearMost), need(Slot, FarLeast, FarMost)) :-
    arg(Slot, NearSupply, NearAvailable),
    arg(Slot, FarSupply, FarAvailable),
    (   % The near half has any number that leaves the far half free,
        NearLeast = Least,
        NearMost is min(NearAvailable, Most - FarAvailable),
        NearLeast =< NearMost,
        FarLeast = 0,
        FarMost = FarAvailable
    ;   % or an exact number that does not.
        Highest is min(NearAvailable, Most),
        between(0, Highest, NearLeast),
        \+ ( NearLeast >= Least, NearLeast =< Most - FarAvailable ),
        NearMost = NearLeast,
        FarLeast is max(0, Least - NearLeast),
        FarLeast =< FarAvailable,
        FarMost is Most - NearLeast
    ).
