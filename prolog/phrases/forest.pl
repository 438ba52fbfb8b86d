:- module(ddep_forest, [new_forest/0, new_item/4, item_node/2, way/3, deduce/2, bottom_up/4, order_ways/1]).
:- use_module(prefixes).
:- set_prolog_flag(optimise, true).

/** <module> The packed forest that every phrase engine fills

An Item is phrase(Label, Layer), or prefix(State, Layer) for the first few children of a phrase. Each item is a
numbered Node of the forest. Its Layer says which words it covers, so all the nodes of a cycle have the same layer.
A Take is take(Number, Weight) for the production or reading that a step uses, or `none`.
*/

%!  way(?Node, ?Take, ?Parts) is nondet.
%   Node can be built from the nodes Parts.
:- thread_local way/3.

:- meta_predicate deduce(3, +), bottom_up(2, +, -, -).

%!  new_forest is det.
new_forest :-
    trie_new(Items),
    nb_setval(ddep_items, Items),
    nb_setval(ddep_nodes, 0).

%!  item_node(?Item, -Node) is nondet.
item_node(Item, Node) :-
    nb_getval(ddep_items, Items),
    trie_gen(Items, Item, Node).

%!  new_item(+Item, +Take, +Parts, -Node) is semidet.
%   Records one more way to build Item, and succeeds only if it is the first.
new_item(Item, Take, Parts, Node) :-
    nb_getval(ddep_items, Items),
    (   trie_lookup(Items, Item, Known)
    ->  assertz(way(Known, Take, Parts)),
        fail
    ;   nb_getval(ddep_nodes, Last),
        Node is Last + 1,
        nb_setval(ddep_nodes, Node),
        trie_insert(Items, Item, Node),
        assertz(way(Node, Take, Parts)),
        check_variety(Item, Items)
    ).

% Features can give one category endlessly many labels over the same words, so their number is limited.
check_variety(Item, Items) :-
    (   Item = phrase(Symbol-_, Layer)
    ->  ignore(trie_lookup(Items, variety(Symbol, Layer), Before)),
        ignore(Before = 0),
        Variety is Before + 1,
        trie_update(Items, variety(Symbol, Layer), Variety),
        phrase_limit(readings, Most),
        (   Variety > Most
        ->  throw(ddep(labels))
        ;   true
        )
    ;   true
    ).

%!  deduce(:Rule, +Step) is det.
%   Adds Step, which is step(Item, Take, Parts), and everything that follows from it. If Item is new, call(Rule,
%   Item, Node, Next) gives each step that combines it with the items found earlier. Two items are therefore
%   combined only once, when the later one is found.
deduce(Rule, step(Item, Take, Parts)) :-
    (   new_item(Item, Take, Parts, Node)
    ->  findall(Next, call(Rule, Item, Node, Next), Steps),
        maplist(deduce(Rule), Steps)
    ;   true
    ).

%!  bottom_up(:Below, +Tops, -Nodes, -Cycles) is det.
%   Nodes are all the nodes that can be reached from Tops by call(Below, Node, Part). Each comes after its parts,
%   unless it is on a cycle. Cycles has Node-Path for each cycle, where Path leads back up to Node.
bottom_up(Below, Tops, Nodes, Cycles) :-
    nb_getval(ddep_nodes, Count),
    functor(Marks, marks, Count),
    foldl(visit(Below, Marks, []), Tops, Events, []),
    partition(integer, Events, Nodes, Cycles).

visit(Below, Marks, Path, Node) -->
    { arg(Node, Marks, Mark) },
    (   { var(Mark) }
    ->  { Mark = entered(Left),
          findall(Part, call(Below, Node, Part), Parts)
        },
        foldl(visit(Below, Marks, [Node|Path]), Parts),
        { Left = true },
        [Node]
    ;   { Mark == entered(true) }
    ->  []
    ;   [Node-Path]
    ).

%!  order_ways(+Top) is det.
%   Sorts the ways to build each node under Top: by production, and then by what their parts are. A table gives its
%   answers in an order that depends on addresses in memory, and so would the analyses of a forest filled from one.
order_ways(Top) :-
    findall(Node-(Layer-Label), ( member(Item, [phrase(Label, Layer), prefix(Label, Layer)]), item_node(Item, Node) ),
            Pairs),
    keysort(Pairs, ByNode),
    pairs_values(ByNode, Values),
    Keys =.. [keys|Values],
    bottom_up(ordered_part(Keys), [Top], _, _).

ordered_part(Keys, Node, Part) :-
    findall(Take-Parts, way(Node, Take, Parts), Ways),
    (   Ways = [_, _|_]
    ->  map_list_to_pairs(way_key(Keys), Ways, Keyed),
        keysort(Keyed, Sorted),
        retractall(way(Node, _, _)),
        forall(member(_-(Take-Parts), Sorted), assertz(way(Node, Take, Parts)))
    ;   true
    ),
    member(_-Own, Ways),
    member(Part, Own).

way_key(Keys, Take-Parts, Take-PartKeys) :-
    maplist(node_key(Keys), Parts, PartKeys).

node_key(Keys, Node, Key) :-
    arg(Node, Keys, Key).
