:- module(ddep_partial_trees,
          [ bare_tree/3, accept/3, refuse/3, refuse_all/3, fix_reading/3,
            open_choice/2, required_choice/2, contested_choice/2, ambiguous_head/2, piece/3
          ]).
:- use_module(words).
:- use_module(arcs).
:- set_prolog_flag(optimise, true).

/** <module> A tree under construction, and the arcs that can still be added to it

A partial tree is partial(Score, Open, OpenSlots, Places).

  * Open has open(Id, Domain) for each word without a head. Id is bound when it gets one.
  * OpenSlots has open_slot(Word, Labels, Least, Most) for each slot, with the number of dependents it still takes.
  * Places has place(Vertex, Piece) for the root and each word. Vertex is bound once the word's reading is
    fixed. Words that arcs have joined share the variable Piece, which is `rooted` in the root's piece.
*/

:- meta_predicate refuse_all(1, +, -).

%!  bare_tree(+Domains, -Ids, -Partial) is semidet.
bare_tree(Domains, Ids, Partial) :-
    maplist(open_word, Domains, Ids, Open, WordPlaces),
    Places =.. [places, place(0, rooted)|WordPlaces],
    findall(Word, open_choice(Open, choice(_, arc(Word, _, _), _)), Found),
    sort([word(0, 0, root, [])|Found], Words),
    findall(open_slot(Word, Labels, Least, Most),
            ( member(Word, Words), slots(Word, Slots), member(slot(Labels, Least, Most), Slots) ),
            OpenSlots),
    narrow(partial(0.0, Open, OpenSlots, Places), Partial).

open_word(Domain, Id, open(Id, Domain), place(_, _)).

%!  accept(+Choice, +Partial0, -Partial) is semidet.
accept(choice(Id, Arc, Weight), partial(Score0, Open0, OpenSlots0, Places), Partial) :-
    Arc = arc(Dep, Head, _),
    place(Places, Dep, place(DepVertex, Piece)),
    place(Places, Head, place(HeadVertex, Piece)),
    word_vertex(Dep, DepVertex),
    word_vertex(Head, HeadVertex),
    position(Dep, Position),
    selectchk(open(Id, [choice(_, arc(word(_, Position, _, _), _, _), _)|_]), Open0, Open1),
    (   has_pair_constraint(_)
    ->  maplist(beside(Arc), Open1, Open)
    ;   Open = Open1
    ),
    maplist(use_open_slot(Arc), OpenSlots0, OpenSlots),
    Score is Score0 + Weight,
    narrow(partial(Score, Open, OpenSlots, Places), Partial).

beside(Arc, open(Id, Domain0), open(Id, Domain)) :-
    convlist(penalised(Arc), Domain0, Domain).

penalised(Arc, choice(Id, Other, Weight0), choice(Id, Other, Weight)) :-
    pair_penalty(Arc, Other, Penalty),
    Weight is Weight0 - Penalty.

use_open_slot(Arc, OpenSlot0, OpenSlot) :-
    (   counts(OpenSlot0, Arc)
    ->  OpenSlot0 = open_slot(Word, Labels, Least0, Most0),
        Least is max(0, Least0 - 1),
        (   Most0 == inf
        ->  Most = inf
        ;   Most is Most0 - 1
        ),
        OpenSlot = open_slot(Word, Labels, Least, Most)
    ;   OpenSlot = OpenSlot0
    ).

counts(open_slot(word(Vertex, _, _, _), Labels, _, _), arc(_, word(Vertex, _, _, _), Label)) :-
    fills(Label, Labels).

%!  refuse(+Choice, +Partial0, -Partial) is semidet.
refuse(Choice, Partial0, Partial) :-
    refuse_all(==(Choice), Partial0, Partial).

%!  refuse_all(:Test, +Partial0, -Partial) is semidet.
refuse_all(Test, partial(Score, Open0, OpenSlots, Places), Partial) :-
    maplist(strike(Test), Open0, Open),
    narrow(partial(Score, Open, OpenSlots, Places), Partial).

%!  fix_reading(+Word, +Partial0, -Partial) is semidet.
fix_reading(Word, Partial0, Partial) :-
    Partial0 = partial(_, _, _, Places),
    place(Places, Word, place(Vertex, _)),
    word_vertex(Word, Vertex),
    narrow(Partial0, Partial).

% Removes the choices that have become impossible. Fails as soon as some word can no longer be connected to the
% root.
narrow(partial(Score, Open0, OpenSlots0, Places), Partial) :-
    include(may_stand(Places), OpenSlots0, OpenSlots1),
    partition(is_full, OpenSlots1, Full, OpenSlots2),
    maplist(strike(impossible(Places, Full)), Open0, Open1),
    (   select(OpenSlot, OpenSlots2, OpenSlots3),
        is_starved(Open1, OpenSlot)
    ->  OpenSlot = open_slot(Word, _, _, _),
        \+ is_fixed(Places, Word),
        maplist(strike(involves(Word)), Open1, Open2),
        narrow(partial(Score, Open2, OpenSlots3, Places), Partial)
    ;   \+ \+ reach_root(Open1, Places),
        Partial = partial(Score, Open1, OpenSlots2, Places)
    ).

strike(Test, open(Id, Domain0), open(Id, Domain)) :-
    exclude(Test, Domain0, Domain),
    Domain \== [].

may_stand(Places, open_slot(Word, _, _, _)) :-
    may_read(Places, Word, _).

is_full(open_slot(_, _, _, 0)).

is_starved(Open, OpenSlot) :-
    OpenSlot = open_slot(_, _, Least, _),
    Least > 0,
    suppliers(Open, OpenSlot, Count),
    Count < Least.

suppliers(Open, OpenSlot, Count) :-
    include(can_supply(OpenSlot), Open, Words),
    length(Words, Count).

can_supply(OpenSlot, Word) :-
    once(filler([Word], OpenSlot, _)).

filler(Open, OpenSlot, Choice) :-
    open_choice(Open, Choice),
    Choice = choice(_, Arc, _),
    counts(OpenSlot, Arc).

%!  open_choice(+Open, ?Choice) is nondet.
open_choice(Open, Choice) :-
    member(open(_, Domain), Open),
    member(Choice, Domain).

impossible(Places, Full, choice(_, Arc, _)) :-
    Arc = arc(Dep, Head, _),
    \+ ( may_read(Places, Dep, DepPiece),
         may_read(Places, Head, HeadPiece),
         DepPiece \== HeadPiece,
         \+ ( member(OpenSlot, Full), counts(OpenSlot, Arc) )
       ).

involves(word(Vertex, _, _, _), choice(_, arc(Dep, Head, _), _)) :-
    (   word_vertex(Dep, Vertex)
    ->  true
    ;   word_vertex(Head, Vertex)
    ).

% Succeeds if every word can be connected to the root. Each pass connects the words that have a connected head.
reach_root([], _).
reach_root([Word|Words], Places) :-
    unreached([Word|Words], Places, Left),
    \+ same_length([Word|Words], Left),
    reach_root(Left, Places).

unreached([], _, []).
unreached([open(Id, Domain)|Open], Places, Left) :-
    (   member(choice(_, arc(Dep, Head, _), _), Domain),
        place(Places, Head, place(_, Piece)),
        Piece == rooted
    ->  place(Places, Dep, place(_, rooted)),
        Left = Rest
    ;   Left = [open(Id, Domain)|Rest]
    ),
    unreached(Open, Places, Rest).

%!  required_choice(+Partial, -Choice) is semidet.
%   Choice would fill a slot that still has too few dependents.
required_choice(partial(_, Open, OpenSlots, Places), Choice) :-
    member(OpenSlot, OpenSlots),
    OpenSlot = open_slot(Word, _, Least, _),
    Least > 0,
    is_fixed(Places, Word),
    filler(Open, OpenSlot, Choice),
    !.

%!  contested_choice(+Partial, -Choice) is semidet.
%   Choice would fill a slot that could still end up with too few or too many dependents.
contested_choice(partial(_, Open, OpenSlots, _), Choice) :-
    member(OpenSlot, OpenSlots),
    OpenSlot = open_slot(_, _, Least, Most),
    suppliers(Open, OpenSlot, Count),
    ( Least > 0 ; Count > Most ),
    filler(Open, OpenSlot, Choice),
    !.

%!  ambiguous_head(+Partial, -Readings) is semidet.
%   Some word may become a head although its reading is not yet fixed. Readings are the vertices that it can still
%   be.
ambiguous_head(partial(_, Open, _, Places), Readings) :-
    open_choice(Open, choice(_, arc(_, Head, _), _)),
    \+ is_fixed(Places, Head),
    !,
    position(Head, Position),
    findall(Word, ( open_choice(Open, choice(_, arc(Word, _, _), _)), position(Word, Position) ), Words),
    sort(Words, Readings).

%!  piece(+Partial, +Word, -Piece) is det.
piece(partial(_, _, _, Places), Word, Piece) :-
    place(Places, Word, place(_, Piece)).

may_read(Places, Word, Piece) :-
    place(Places, Word, place(Vertex, Piece)),
    \+ \+ word_vertex(Word, Vertex).

is_fixed(Places, Word) :-
    place(Places, Word, place(Vertex, _)),
    nonvar(Vertex).

place(Places, word(_, Position, _, _), Place) :-
    Index is Position + 1,
    arg(Index, Places, Place).
