:- module(ddep_phrase_chart, [chart_entry/5]).
:- use_module(answers).
:- use_module(forest).
:- use_module(listing).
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
    ignore(whole_forest(chart, Engine, _)),
    findall(Node-Item, item_node(Item, Node), Items),
    keysort(Items, InOrder),
    member(Node-Item, InOrder),
    entry(Item, Node, Grammar, Entry),
    json_text(Entry, Json).

entry(phrase(Category-Hash, Start-End), _, Grammar, [phrase, Start, End, Category, Features]) :-
    atom(Category),
    once(Grammar:labelled(Hash, Term)),
    listed_features([Term], [Features]).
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
    listed_features([Parent|Terms], Features).
