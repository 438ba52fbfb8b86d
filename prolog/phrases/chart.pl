:- module(ddep_phrase_chart, [chart_entry/5]).
:- use_module(answers).
:- use_module(features).
:- use_module(forest).
:- use_module(prefixes).
:- use_module(tokens).

/** <module> What an engine has put in its chart, for a trace
*/

%!  chart_entry(+Engine, +Grammar, +Limits, +Readings, -Json) is nondet.
%   Runs Engine without looking ahead, as the textbooks do, and gives each entry in the order in which it was found.
chart_entry(Engine, Grammar, Limits, Readings, Json) :-
    set_phrase_grammar(Grammar, Limits),
    set_tokens(Readings),
    retractall(may_start(_, _)),
    assertz(may_start(_, _)),
    ignore(whole_forest(Engine, _)),
    findall(Node-Item, item_node(Item, Node), Items),
    keysort(Items, InOrder),
    member(Node-Item, InOrder),
    entry(Item, Node, Grammar, Entry),
    with_output_to(string(Json), write_json(Entry)).

entry(phrase(Category-Hash, Start-End), _, Grammar, [phrase, Start, End, Category, Features]) :-
    atom(Category),
    once(Grammar:labelled(Hash, Term)),
    shown_features([Term], [Features]).
entry(phrase(_, _), Node, _, [reading, Index]) :-
    way(Node, take(Number, _), []),
    Index is -Number - 1.
entry(prefix(State, Start-End), _, Grammar, [rule, Start, End, Number, Dot, Features]) :-
    (   Grammar:alive(State, _, Dotted),
        member(dotted(Number, _, _-Parent, Ahead), Dotted)
    ;   completion(State, _-Hash, take(Number, _)),
        once(Grammar:labelled(Hash, Parent)),
        Ahead = []
    ),
    Grammar:production(Number, _, Children, _),
    length(Children, Length),
    length(Ahead, Left),
    Dot is Length - Left,
    pairs_values(Ahead, Terms),
    shown_features([Parent|Terms], Features).

% A variable that occurs twice is shown as a number.
shown_features(Terms, Features) :-
    term_variables(Terms, Variables),
    term_singletons(Terms, Unshared),
    exclude(is_among(Unshared), Variables, Shared),
    foldl(numbered, Shared, 0, _),
    grammar_names(Names),
    maplist(feature_list(Names), Terms, Features).

is_among(Variables, Variable) :-
    member(One, Variables),
    One == Variable.

numbered(Number, Number, Next) :-
    Next is Number + 1.

write_json(Term) :-
    (   integer(Term)
    ->  write(Term)
    ;   Term = (Name=Value)
    ->  write_json([Name, Value])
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
