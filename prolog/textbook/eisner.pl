:- module(eisner, [eisner/4]).
:- use_module(shared/chart, [spans/2]).

/** <module> The cubic parser of Eisner (1996): exercise 13.6 of Nugues (2014)

An item has its head at one end. complete(Head, End) is Head with all that it dominates on that side, as far as End.
incomplete(Head, Dep) is the arc between the two with all the words under it. The chart maps an item to its best
score and the parts that gave it.
*/

:- meta_predicate eisner(+, 3, -, -).

%!  eisner(+Length, :Score, -Heads, -Total) is semidet.
%   Heads, of the words 1..Length, make the projective tree with one root whose arcs have the highest Total.
%   call(Score, Head, Dep, Weight) scores an arc, or fails to forbid it. The root is 0.
eisner(Length, Score, Heads, Total) :-
    findall(complete(Word, Word)-(0-[]), between(1, Length, Word), Seeds),
    list_to_assoc(Seeds, Chart0),
    spans(Length, Spans),
    findall(Item, ( member(From-To, Spans), From > 0, span_item(From, To, Item) ), Items, [sentence(Length)]),
    foldl(fill(Score), Items, Chart0, Chart),
    get_assoc(sentence(Length), Chart, Total-_),
    findall(Dep-Head, item_arc(Chart, sentence(Length), Head, Dep), Arcs),
    keysort(Arcs, InOrder),
    pairs_values(InOrder, Heads).

% A complete item may use the incomplete one over the same span, so the order matters.
span_item(From, To, Item) :-
    member(Item, [incomplete(From, To), incomplete(To, From), complete(From, To), complete(To, From)]).

fill(Score, Item, Chart0, Chart) :-
    (   aggregate_all(max(Total, Parts),
                      ( way(Item, Score, Weight, Parts), foldl(add_part(Chart0), Parts, Weight, Total) ),
                      max(Best, BestParts))
    ->  put_assoc(Item, Chart0, Best-BestParts, Chart)
    ;   Chart = Chart0
    ).

way(incomplete(Head, Dep), Score, Weight, [complete(Left, Split), complete(Right, Next)]) :-
    call(Score, Head, Dep, Weight),
    Left is min(Head, Dep),
    Right is max(Head, Dep),
    between(Left, Right, Next),
    Next > Left,
    Split is Next - 1.
way(complete(Head, End), _, 0, [incomplete(Head, Dep), complete(Dep, End)]) :-
    Left is min(Head, End),
    Right is max(Head, End),
    between(Left, Right, Dep),
    Dep =\= Head.
% The root stays out of the spans and takes one word at the very end, so it cannot take two.
way(sentence(Length), Score, Weight, [complete(Top, 1), complete(Top, Length)]) :-
    between(1, Length, Top),
    call(Score, 0, Top, Weight).

add_part(Chart, Part, Total0, Total) :-
    get_assoc(Part, Chart, Score-_),
    Total is Total0 + Score.

item_arc(_, incomplete(Head, Dep), Head, Dep).
item_arc(Chart, sentence(Length), 0, Top) :-
    get_assoc(sentence(Length), Chart, _-[complete(Top, _), _]).
item_arc(Chart, Item, Head, Dep) :-
    get_assoc(Item, Chart, _-Parts),
    member(Part, Parts),
    item_arc(Chart, Part, Head, Dep).
