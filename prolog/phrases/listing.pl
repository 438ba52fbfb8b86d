:- module(ddep_listing, [listed_features/2, json_text/2]).
:- use_module(prefixes).

/** <module> Features and terms as JSON, for the bridge

A structure is a list of [Name, Value]. A value is text, the number of a variable, a structure, or a term. A term is
the flat list of its parts, in which [Name, Arity, Kind] is a functor.
*/

%!  listed_features(+Terms, -Lists) is det.
%   Numbers the variables of Terms. A feature whose value is a variable that occurs nowhere else is left out.
listed_features(Terms, Lists) :-
    term_singletons(Terms, Unshared),
    grammar_names(names(Outer, Inner)),
    maplist(listed_structure(Outer, Inner-Unshared), Terms, Lists),
    term_variables(Lists, Variables),
    foldl(numbered, Variables, 0, _).

numbered(Number, Number, Next) :-
    Next is Number + 1.

listed_structure(Names, Context, Term, Pairs) :-
    Term =.. [_|Values],
    foldl(listed_pair(Context), Names, Values, Pairs, []).

listed_pair(Inner-Unshared, Name, Value) -->
    (   { Name == [] ; var(Value), member(Variable, Unshared), Variable == Value }
    ->  []
    ;   { listed_leaf(Inner-Unshared, Value, Leaf) }
    ->  [[Name, Leaf]]
    ;   { phrase(listed_parts(Inner-Unshared, Value), Parts) },
        [[Name, Parts]]
    ).

listed_leaf(Inner-Unshared, Value, Leaf) :-
    (   ( var(Value) ; atom(Value) )
    ->  Leaf = Value
    ;   Value == '$missing'(value)
    ->  Leaf = null()
    ;   compound(Value),
        compound_name_arity(Value, '$features', _),
        listed_structure([[]|Inner], Inner-Unshared, Value, Leaf)
    ).

listed_parts(Context, Value) -->
    (   { listed_leaf(Context, Value, Leaf) }
    ->  [Leaf]
    ;   { compound(Value) }
    ->  { compound_name_arguments(Value, Name, Arguments), length(Arguments, Arity) },
        [[Name, Arity, compound]],
        foldl(listed_parts(Context), Arguments)
    ;   { Value == [] }
    ->  [['[]', 0, nil]]
    ;   { string(Value) }
    ->  [[Value, 0, string]]
    ;   { number_string(Value, Text) },
        [[Text, 0, number]]
    ).

%!  json_text(+Term, -Json) is det.
json_text(Term, Json) :-
    with_output_to(string(Json), write_json(Term)).

write_json(Term) :-
    (   integer(Term)
    ->  write(Term)
    ;   Term == null()
    ->  write(null)
    ;   is_list(Term)
    ->  write('['),
        forall(nth0(Index, Term, Part), ( forall(Index > 0, write(',')), write_json(Part) )),
        write(']')
    ;   atom_codes(Term, Codes),
        write('"'),
        maplist(write_json_code, Codes),
        write('"')
    ).

% Spaces are escaped too, because the bridge ends a batch of answers with one.
write_json_code(Code) :-
    (   ( Code =< 32 ; memberchk(Code, `"\\`) )
    ->  format(atom(Escape), "\\u~|~`0t~16r~4+", [Code]),
        write(Escape)
    ;   put_code(Code)
    ).
