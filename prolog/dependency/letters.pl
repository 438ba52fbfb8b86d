:- module(ddep_letters,
          [ set_letters/3, governs/4, letter_effect/4, role/3, slot_limits/5, measure_ceiling/2,
            letters_ahead/4, letters_elsewhere/3
          ]).
:- use_module(arcs).
:- use_module(demands).
:- set_prolog_flag(optimise, true).

/** <module> The arcs of a sentence, sorted into the few kinds that local constraints can tell apart

The grammar's aspect/2 lists all that its local two-word constraints ask about one arc. Arcs from a head that have the
same side and aspects, and count towards the same slots and measures, are one letter of that head. Arcs into a word that
ask the same of its dependents are one role of that word. So a constraint is tested once for two kinds of arc, on one
arc of each kind. A word's letters and roles are numbered together, and a set of them is the bits of an integer.
*/

:- thread_local
    governs/4,                                  % Head, Dep, DepAt, list of move(Role of Dep, Letter, Take)
    letter_effect/4,                            % Head, Letter, the set that it bans, what it adds to the sums
    letter_reach/4,                             % Head, Letter, Side, the furthest position that has it
    role/3,                                     % Vertex, Role, Demands
    slot_limits/5,                              % Head, slot(Number), Least, Most, the letters that fill it
    measure_ceiling/2.                          % Measure, the value from which all are alike

:- table letters_ahead/4, letters_elsewhere/3.

%!  set_letters(+Domains, +Constraints, ?Penalty) is det.
%   Takes in the two-word Constraints, a list of Name-Penalty, and the demands whose penalty unifies with Penalty.
set_letters(Domains, Constraints, Penalty) :-
    maplist(retractall, [ governs(_, _, _, _), letter_effect(_, _, _, _), letter_reach(_, _, _, _), role(_, _, _),
                          slot_limits(_, _, _, _, _), measure_ceiling(_, _) ]),
    append(Domains, Choices),
    maplist(seen_arc(Penalty), Choices, Seen),
    set_ceilings(Seen),
    foldl(under_both_ends, Seen, Keyed, [0-root]),
    keysort(Keyed, Sorted),
    group_pairs_by_key(Sorted, Vertices),
    maplist(set_vertex(Constraints), Vertices),
    convlist(arc_move, Seen, Moves),
    keysort(Moves, SortedMoves),
    group_pairs_by_key(SortedMoves, Groups),
    forall(member(ends(Head, Dep, DepAt)-Between, Groups), assertz(governs(Head, Dep, DepAt, Between))).

% Letter and Role are bound when the arc's head and its dependent are set up.
seen_arc(Penalty, Choice, seen(Choice, Side-Aspects, Demands, _Letter, _Role)) :-
    Choice = choice(_, Arc, _),
    Arc = arc(word(_, DepAt, _, _), word(_, At, _, _), _),
    Side is sign(DepAt - At),
    grammar(Grammar),
    findall(Aspect, Grammar:aspect(Aspect, Arc), Aspects),
    arc_demands(Arc, All),
    include(subsumes_term(demand(_, Penalty, _)), All, Demands).

set_ceilings(Seen) :-
    maplist(arg(3), Seen, All),
    sort(All, Distinct),
    append(Distinct, Demands),
    findall(Ceiling, ( demand_measure(Demands, Ceiling), Ceiling \= strays-_ ), Found),
    sort(0, @>=, Found, HighestFirst),
    sort(1, @<, HighestFirst, Ceilings),
    forall(member(Measure-Highest, Ceilings), assertz(measure_ceiling(Measure, Highest))).

under_both_ends(Seen, [Head-from(Seen), Dep-into(Seen)|Keyed], Keyed) :-
    arg(1, Seen, choice(_, arc(word(Dep, _, _, _), word(Head, _, _, _), _), _)).

% A vertex that no arc leads into is in no tree, and the arcs from it get no letter.
arc_move(seen(choice(Id, Arc, Weight), _, _, Letter, Role), ends(Head, Dep, DepAt)-move(Role, Letter, Take)) :-
    nonvar(Letter),
    Arc = arc(word(Dep, DepAt, _, _), word(Head, _, _, _), _),
    Take = take(DepAt, Id, Weight).

set_vertex(Constraints, Vertex-Members) :-
    convlist(tagged_as(from), Members, From),
    convlist(tagged_as(into), Members, Into),
    (   vertex_word(Vertex, Into, Word)
    ->  slots(Word, Slots),
        findall(Measure, ( measure_ceiling(Measure, _), once(is_asked_of(Into, Measure)) ), Measures),
        arc_kinds(letter_key(Slots, Measures), From, Kinds),
        foldl(new_letter, Kinds, Letters, 0, FirstRole),
        set_roles(Vertex, Constraints, Letters, FirstRole, Into, Roles),
        maplist(set_letter(Vertex, Constraints, Letters, Roles), Letters),
        forall(nth1(Number, Slots, Slot), set_slot(Vertex, Letters, Number, Slot))
    ;   true
    ).

tagged_as(Tag, Member, Seen) :-
    Member =.. [Tag, Seen].

vertex_word(0, _, word(0, 0, root, [])).
vertex_word(_, [seen(choice(_, arc(Word, _, _), _), _, _, _, _)|_], Word).

% Descendants are counted under every word, because a word further up may ask about them.
is_asked_of(_, below(_)).
is_asked_of(Into, Measure) :-
    member(seen(_, _, Demands, _, _), Into),
    demand_measure(Demands, Measure-_).

% Kinds has Key-Group for each Key that the arcs have. A Group has its shortest arc first.
arc_kinds(KeyOf, Arcs, Kinds) :-
    map_list_to_pairs(arc_length, Arcs, Measured),
    keysort(Measured, ByLength),
    pairs_values(ByLength, ShortestFirst),
    map_list_to_pairs(KeyOf, ShortestFirst, Keyed),
    keysort(Keyed, Sorted),
    group_pairs_by_key(Sorted, Kinds).

arc_length(seen(choice(_, arc(word(_, DepAt, _, _), word(_, At, _, _), _), _), _, _, _, _), Length) :-
    Length is abs(DepAt - At).

letter_key(Slots, Measures, seen(choice(_, Arc, _), Side-Aspects, _, _, _), key(Side, Aspects, Adds)) :-
    Arc = arc(_, _, Label),
    findall(Key-1,
            (   nth1(Number, Slots, slot(Labels, _, _)), fills(Label, Labels), Key = slot(Number)
            ;   member(Key, Measures), is_counted(Key, Arc)
            ),
            Adds).

new_letter(key(Side, _, Adds)-Group, letter(Letter, Side, Adds, Shortest, Longest), Letter, Next) :-
    maplist(arg(4), Group, Numbers),
    maplist(=(Letter), Numbers),
    Group = [seen(choice(_, Shortest, _), _, _, _, _)|_],
    last(Group, seen(choice(_, Longest, _), _, _, _, _)),
    Next is Letter + 1.

% Roles has Role-Clashes, where Clashes has Letter-Penalty for each letter that breaks a constraint in that role.
set_roles(0, _, _, Role, _, []) :-
    !,
    assertz(role(0, Role, [])).
set_roles(Vertex, Constraints, Letters, FirstRole, Into, Roles) :-
    arc_kinds(role_key, Into, Kinds),
    maplist(role_behaviour(Constraints, Letters), Kinds, Keyed),
    keysort(Keyed, Sorted),
    group_pairs_by_key(Sorted, Alike),
    foldl(new_role(Vertex), Alike, Roles, FirstRole, _).

role_key(seen(_, Aspects, Demands, _, _), Aspects-Demands).

% In a projective tree, a word's own head lies beyond all of its dependents.
role_behaviour(Constraints, Letters, (_-Demands)-Group, (Demands-Clashes)-Group) :-
    last(Group, seen(choice(_, Longest, _), _, _, _, _)),
    Longest = arc(_, word(_, HeadAt, _, _), _),
    findall(Letter-Penalty,
            ( member(letter(Letter, _, _, Shortest, _), Letters),
              is_clear_of(Shortest, HeadAt),
              clash_between(Constraints, Shortest, Longest, Penalty)
            ),
            Clashes).

new_role(Vertex, (Demands-Clashes)-Groups, Role-Clashes, Role, Next) :-
    append(Groups, Group),
    maplist(arg(5), Group, Numbers),
    maplist(=(Role), Numbers),
    assertz(role(Vertex, Role, Demands)),
    Next is Role + 1.

is_clear_of(arc(word(_, DepAt, _, _), word(_, At, _, _), _), Position) :-
    (Position - DepAt) * (Position - At) > 0.

% Penalties are added as fractions, so that their order makes no difference to a state.
clash_between(Constraints, Arc1, Arc2, Penalty) :-
    (   pair_penalty(Constraints, Arc1, Arc2, Total)
    ->  Total > 0,
        Penalty is rationalize(Total)
    ;   Penalty = hard
    ).

set_letter(Head, Constraints, Letters, Roles, letter(Letter, Side, Adds, Shortest, Longest)) :-
    findall(Other-Penalty,
            (   member(letter(Other, _, _, _, Outer), Letters),
                Outer = arc(word(_, OuterAt, _, _), _, _),
                is_clear_of(Shortest, OuterAt),
                clash_between(Constraints, Shortest, Outer, Penalty)
            ;   member(Other-Clashes, Roles),
                memberchk(Letter-Penalty, Clashes)
            ),
            Found),
    findall(Other, member(Other-hard, Found), Banned),
    foldl(with_bit, Banned, 0, Bans),
    findall(cost(Other)-Penalty, ( member(Other-Penalty, Found), Penalty \== hard ), Costs, Adds),
    sort(Costs, Sums),
    assertz(letter_effect(Head, Letter, Bans, Sums)),
    Longest = arc(word(_, Furthest, _, _), _, _),
    assertz(letter_reach(Head, Letter, Side, Furthest)).

set_slot(Head, Letters, Number, slot(_, Least, Most)) :-
    findall(Letter, ( member(letter(Letter, _, Adds, _, _), Letters), memberchk(slot(Number)-_, Adds) ), Found),
    foldl(with_bit, Found, 0, Fillers),
    assertz(slot_limits(Head, slot(Number), Least, Most, Fillers)).

with_bit(Bit, Set0, Set) :-
    Set is Set0 \/ 1 << Bit.

%!  letters_elsewhere(+Head, +Side, -Set) is det.
%   Set has the roles of Head, and its letters on the other side.
letters_elsewhere(Head, Side, Set) :-
    Other is -Side,
    findall(Bit, ( role(Head, Bit, _) ; letter_reach(Head, Bit, Other, _) ), Bits),
    foldl(with_bit, Bits, 0, Set).

%!  letters_ahead(+Head, +Side, +Edge, -Set) is det.
%   Set also has the letters on this side that some word beyond Edge has.
letters_ahead(Head, Side, Edge, Set) :-
    letters_elsewhere(Head, Side, Elsewhere),
    findall(Letter, ( letter_reach(Head, Letter, Side, Furthest), (Furthest - Edge) * Side > 0 ), Letters),
    foldl(with_bit, Letters, Elsewhere, Set).
