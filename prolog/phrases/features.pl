:- module(ddep_features, [symbol_term/3, feature_list/3, check_nesting/2]).
:- set_prolog_flag(optimise, true).

/** <module> Feature lists as terms with one argument for each feature, so that Prolog's unification applies

Names is names(Outer, Inner). Outer lists the features that rules mention on a category, and Inner those in nested
lists. A nested term has an extra argument that is never bound. It tells a shared structure from two equal ones.
*/

%!  symbol_term(+Names, +Written, -Symbol) is det.
%   Written is Category, Category:Features or a word as a string. Symbol is Name-Term.
symbol_term(names(Outer, Inner), Written, Name-Term) :-
    (   Written = Name:Features
    ->  true
    ;   Name-Features = Written-[]
    ),
    places(Outer, Inner, Features, Term).

places(Names, Inner, Features, Term) :-
    maplist(place(Inner, Features), Names, Values),
    Term =.. [f|Values].

place(Inner, Features, Name, Value) :-
    ignore(memberchk(Name=Given, Features)),
    (   is_list(Given)
    ->  places([[]|Inner], Inner, Given, Value)
    ;   Value = Given
    ).

%!  feature_list(+Names, +Term, -Features) is det.
%   Turns a term back into a list of features. A feature with no value is left out, unless it shares its variable
%   with another feature.
feature_list(names(Outer, Inner), Term, Features) :-
    term_singletons(Term, Unshared),
    listed_places(Outer, Inner-Unshared, Term, Features).

listed_places(Names, Context, Term, Features) :-
    Term =.. [f|Values],
    foldl(listed_place(Context), Names, Values, Features, []).

listed_place(Inner-Unshared, Name, Value) -->
    (   { Name == [] ; Value == missing(value) ; member(Variable, Unshared), Variable == Value }
    ->  []
    ;   { compound(Value) }
    ->  { listed_places([[]|Inner], Inner-Unshared, Value, Nested) },
        [Name=Nested]
    ;   [Name=Value]
    ).

%!  check_nesting(+Term, +Deepest) is det.
%   Throws if Term is nested more deeply than Deepest. Its size is limited too, because shared parts can double the
%   size at each level.
check_nesting(Term, Deepest) :-
    Room is 1000 * Deepest,
    (   fits(Deepest, Term, Room, _)
    ->  true
    ;   throw(ddep(nesting))
    ).

fits(Depth, Term, Room0, Room) :-
    (   compound(Term)
    ->  Depth >= 0,
        Room0 > 0,
        Below is Depth - 1,
        Room1 is Room0 - 1,
        Term =.. [_|Values],
        foldl(fits(Below), Values, Room1, Room)
    ;   Room = Room0
    ).
