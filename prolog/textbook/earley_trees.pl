:- module(earley_trees, [parse_tree/3, retrieve/4]).
:- use_module(earley, [parse/3]).
:- use_module(shared/facts).

/** <module> Trees out of an Earley chart: exercise 11.7 of Nugues (2006)

A tree is a term such as np(d(the), n(meal)). An empty phrase is d([]).
*/

%!  parse_tree(+Words, +Category, -Tree) is nondet.
parse_tree(Words, Category, Tree) :-
    parse(Words, Category, Chart),
    retrieve(Words, Category, Chart, Tree).

%!  retrieve(+Words, +Category, +Chart, -Tree) is nondet.
%   Gives each tree of Category over Words once. A cycle of rules would give endlessly many, so no tree has a
%   category below itself over the same words.
retrieve(Words, Category, Chart, Tree) :-
    length(Words, End),
    distinct(Tree, tree(Words-Chart, [], Category, 0, End, Tree)).

tree(Parse, Above, Category, From, To, Tree) :-
    \+ memberchk(Category-From-To, Above),
    children(Parse, [Category-From-To|Above], Category, From, To, Children),
    (   Children == []
    ->  Tree =.. [Category, []]
    ;   Tree =.. [Category|Children]
    ).

children(Words-_, _, Category, From, To, Covered) :-
    findall(Word, ( nth0(Index, Words, Word), Index >= From, Index < To ), Covered),
    entry(Category, Covered).
children(Words-Chart, Above, Category, From, To, Trees) :-
    member(arc(Category, Dotted, From, To), Chart),
    append(Parts, ['.'], Dotted),
    phrase_rule(Category, Parts),
    boundaries(Parts, Chart, From, To, Spans),
    maplist(subtree(Words-Chart, Above), Parts, Spans, Trees).

subtree(Parse, Above, Category, From-To, Tree) :-
    tree(Parse, Above, Category, From, To, Tree).

% An arc does not record where its parts meet, so that is looked up before any subtree is built.
boundaries([], _, To, To, []).
boundaries([Part|Parts], Chart, From, To, [From-Middle|Spans]) :-
    distinct(Middle, ( member(arc(Part, Dotted, From, Middle), Chart), last(Dotted, '.') )),
    Middle =< To,
    boundaries(Parts, Chart, Middle, To, Spans).
