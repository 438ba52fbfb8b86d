:- module(ddep_headed, [headed_forest/4]).
:- use_module(derivations).
:- use_module(forest).
:- use_module(tokens).
:- use_module(tree_arcs).
:- use_module('../dependency/queries').
:- set_prolog_flag(optimise, true).

/** <module> A forest whose nodes are split by head word, so that it keeps only the trees that satisfy a query

The query is split into cases, each of which lists the arcs that the named words may have, and each case gets its own
versions of the nodes. Head words that a case does not tell apart share a version, so it has only a few.

The Key of a phrase's version is its head word, or `empty`. That of a prefix is children(Count, Solid, Child, Heads):
Solid lists the children that are not empty, Child is the head child or `none` so far, and Heads is the set of the
words that could head the phrase. A word is named as in vertex/3, and the root is 0.
*/

:- thread_local node_item/2.                    % Node, Item
:- thread_local version/3.                      % Node, Key, Version
:- thread_local stand_in/2.                     % Word, the word that stands for it
:- thread_local may_attach/3.                   % Word, Label, Heads
:- thread_local restricted/1.                   % Word

%!  headed_forest(+Condition, +Positions, +Forest, -Headed) is semidet.
%   Headed has the trees of Forest that satisfy Condition, which names the words at Positions. Fails if there are
%   none. Forest must have no cycle.
headed_forest(Condition, Positions, forest(Top, Nodes, []), Headed) :-
    forall(item_node(Item, Node), ignore(( Item \= variety(_, _), assertz(node_item(Node, Item)) ))),
    findall(Label, ( member(Node, Nodes), node_item(Node, phrase(Symbol-_, _)), label(Symbol, Label) ), All),
    sort(All, Labels),
    word_count(Count),
    findall(Domain, ( between(1, Count, At), domain(At, Positions, Labels, Domain) ), Domains),
    findall(Version,
            ( call_nth(query_case(Condition, Domains, Case), Nth),
              set_case(Case, Positions, Heads),
              forall(( member(Node, Nodes), Node \== Top ), split(Nth, Heads, Node)),
              way(Top, _, [Phrase]),
              version(Phrase, Word, Version),
              heads_for(Word, root, [0], _)
            ),
            Versions),
    forall(member(Version, Versions), ignore(new_item(prefix(whole, headed), none, [Version], _))),
    item_node(prefix(whole, headed), Whole),
    survey(Whole, Headed).

% Every arc that a named word could have. The query never looks at another word's arc.
domain(At, Positions, Labels, Domain) :-
    (   memberchk(At, Positions)
    ->  findall(choice(Name-Label-HeadName, arc(Word, Head, Label), 0.0),
                (   vertex(Name, At, Word),
                    (   HeadName-Head-Label = 0-word(0, 0, root, [])-root
                    ;   vertex(HeadName, HeadAt, Head),
                        HeadAt \== At,
                        member(Label, Labels)
                    )
                ),
                Domain)
    ;   Domain = [any]
    ).

% Heads is the set of all the words that stand for some word in this case.
set_case(Case, Positions, Heads) :-
    maplist(retractall, [version(_, _, _), stand_in(_, _), may_attach(_, _, _), restricted(_)]),
    findall(Arc, ( member(Domain, Case), member(choice(Arc, _, _), Domain) ), Arcs),
    grouped(Arcs, ByDependent),
    forall(member(Word-Label-Own, ByDependent), assertz(may_attach(Word, Label, Own))),
    forall(distinct(Word, may_attach(Word, _, _)), ( assertz(restricted(Word)), assertz(stand_in(Word, Word)) )),
    findall(Taken-Word,
            ( vertex(Word, At, _),
              \+ memberchk(At, Positions),
              findall(Dependent, member(Dependent-Word, Arcs), Taken)
            ),
            Free),
    grouped(Free, Alike),
    forall(( member(_-[First|Others], Alike), member(Word, [First|Others]) ), assertz(stand_in(Word, First))),
    findall(Word, stand_in(_, Word), All),
    sort(All, Heads).

grouped(Pairs, Groups) :-
    sort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups).

heads_for(Word, Label, Among, Heads) :-
    (   restricted(Word)
    ->  may_attach(Word, Label, Own),
        ord_intersection(Among, Own, Heads),
        Heads \== []
    ;   Heads = Among
    ).

split(Case, Heads, Node) :-
    node_item(Node, Item),
    forall(( way(Node, Take, Parts),
             headed_way(Item, Take, Parts, Heads, Key, Versions),
             new_item(version(Case, Node, Key), Take, Versions, Version)
           ),
           assertz(version(Node, Key, Version))).

headed_way(phrase(_, _-End), none, [], _, Word, []) :-
    stand_in(End, Word).
headed_way(phrase(_, _), take(Reading, _), [], _, Word, []) :-
    stand_in(Reading, Word).
headed_way(phrase(_, _), take(Production, _), [Prefix], _, Word, [Version]) :-
    version(Prefix, children(_, Solid, Child, Heads), Version),
    (   Solid == []
    ->  Word = empty
    ;   head_child(Production, Solid, Child),
        Heads = [Word]
    ).
headed_way(prefix(_, _), none, [], Heads, children(0, [], none, Heads), []).
headed_way(prefix(_, _), none, [Prefix, Phrase], _, Longer, [Left, Right]) :-
    node_item(Phrase, phrase(Symbol-_, _)),
    label(Symbol, Label),
    version(Prefix, Children, Left),
    version(Phrase, Word, Right),
    with_child(Word, Label, Children, Longer).

with_child(Word, Label, children(Index, Solid0, Child0, Heads0), children(Count, Solid, Child, Heads)) :-
    Count is Index + 1,
    (   Word == empty
    ->  Solid-Child-Heads = Solid0-Child0-Heads0
    ;   append(Solid0, [Index], Solid),
        (   Child = Child0,
            heads_for(Word, Label, Heads0, Heads)
        ;   Child0 == none,
            memberchk(Word, Heads0),
            Child-Heads = Index-[Word]
        )
    ).
