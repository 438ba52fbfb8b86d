:- module(ddep_features, [symbol_term/3, feature_list/3, plain_value/3, word_value/3, check_nesting/2]).
:- use_module(meanings).
:- set_prolog_flag(optimise, true).

/** <module> Feature lists as terms with one argument for each feature, so that Prolog's unification applies

Names is names(Outer, Inner). Outer lists the features that rules mention on a category, and Inner those in nested
lists. A nested term has an extra argument that is never bound. It tells a shared structure from two equal ones.
A list that has ''=Variable is shared: it is also the value of that variable.
Any other value is an ordinary Prolog term. If it is a list, it is written term(List).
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
    Term =.. ['$features'|Values].

place(Inner, Features, Name, Value) :-
    ignore(memberchk(Name=Given, Features)),
    (   is_list(Given)
    ->  places([[]|Inner], Inner, Given, Value),
        ignore(memberchk(''=Value, Given))
    ;   nonvar(Given),
        Given = term(Term)
    ->  Value = Term
    ;   compound(Given)
    ->  evaluated(Given, Value)
    ;   Value = Given
    ).

%!  feature_list(+Names, +Term, -Features) is det.
%   Turns a term back into a list of features. A feature with no value is left out, unless it shares its variable
%   with another feature.
feature_list(names(Outer, Inner), Term, Features) :-
    term_singletons(Term, Unshared),
    listed_places(Outer, Inner-Unshared, Term, Features).

listed_places(Names, Context, Term, Features) :-
    Term =.. [_|Values],
    foldl(listed_place(Context), Names, Values, Features, []).

listed_place(Inner-Unshared, Name, Value) -->
    (   { Name == [] ; Value == '$missing'(value) ; member(Variable, Unshared), Variable == Value }
    ->  []
    ;   { plain_value(Inner-Unshared, Value, Plain) },
        [Name=Plain]
    ).

%!  plain_value(+Context, +Value, -Plain) is det.
%   Plain has a list for each structure in Value. Context is Inner-Unshared, with the variables to leave out of lists.
plain_value(Inner-Unshared, Value, Plain) :-
    (   \+ compound(Value)
    ->  Plain = Value
    ;   compound_name_arity(Value, '$features', _)
    ->  listed_places([[]|Inner], Inner-Unshared, Value, Plain)
    ;   compound_name_arguments(Value, Name, Arguments),
        maplist(plain_value(Inner-Unshared), Arguments, Plains),
        compound_name_arguments(Plain, Name, Plains)
    ).

%!  word_value(+Tokens, +Word, ?Value) is semidet.
%   Value is what Word gives a terminal that is a variable or a term. Tokens is words, chars or codes.
word_value(Tokens, Word, Value) :-
    atom_codes(Word, Codes),
    (   Tokens-Codes = codes-[Code]
    ->  Own = Code
    ;   Tokens == words,
        Codes \== `-0`,
        phrase(numeral, Codes)
    ->  number_codes(Own, Codes)
    ;   atom_codes(Own, Codes)
    ),
    Value = Own.

numeral -->
    ( `-` ; [] ),
    ( `0` -> [] ; figures ),
    ( [] ; `.`, figures ).

figures -->
    [Code],
    { between(48, 57, Code) },
    ( figures ; [] ).

%!  check_nesting(+Term, +Deepest) is det.
%   Throws if the structures in Term are nested more deeply than Deepest. Other terms may be as deep as a sentence is
%   long, but the size of the whole is limited, because shared parts can double it at each level.
check_nesting(Term, Deepest) :-
    Room is 1000 * Deepest,
    (   fits(Deepest, Term, Room, _)
    ->  true
    ;   throw(ddep(nesting))
    ).

fits(Depth, Term, Room0, Room) :-
    (   compound(Term)
    ->  Room0 > 0,
        compound_name_arguments(Term, Name, Values),
        (   Name == '$features'
        ->  Depth >= 0,
            Below is Depth - 1
        ;   Below = Depth
        ),
        Room1 is Room0 - 1,
        foldl(fits(Below), Values, Room1, Room)
    ;   Room = Room0
    ).
