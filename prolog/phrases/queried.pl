:- module(ddep_queried, [queried_answer/7]).
:- use_module(answers).
:- use_module(forest).
:- use_module(headed).
:- use_module(prefixes).
:- use_module(tokens).
:- use_module(tree_arcs).
:- use_module('../dependency/queries').
:- use_module('../shared/ranking').

/** <module> A query under a phrase grammar, answered inside the forest where that is possible and otherwise tree by tree

A Query is query(Condition, Positions, Needs). Condition is as in dependency/queries.pl, and names the words at
Positions. Needs may hold `heads`, `tree` for a condition that looks beyond those words' arcs, and feature(Name,
Position), where Position is unbound if the word is another's head.
*/

%!  queried_answer(+Task, +Engine, +Grammar, +Limits, +Readings, +Query, -Answer) is nondet.
%   Like phrase_answer/6, for the analyses that satisfy Query. If it needs the heads of a tree that has none, the
%   last Answer is a JSON object with the number of the production that lacks one.
queried_answer(Task, Engine, Grammar, Limits, Readings, Query, Answer) :-
    set_phrase_grammar(Grammar, Limits),
    set_tokens(Readings),
    set_words(Readings),
    catch(queried_task(Task, Engine, Query, Answer),
          headless(Number),
          format(string(Answer), '{"headless":~d}', [Number])).

queried_task(check(Derivations), Engine, Query, Answer) :-
    !,
    sentence_task(check(Derivations), Engine, Checked),
    (   Checked = [_|_],
        satisfies(Query, Checked)
    ->  Answer = Checked
    ;   Answer = []
    ).
queried_task(Task, Engine, Query, Answer) :-
    (   whole_forest(Task, Engine, Forest),
        (   suits_forest(Engine, Query, Forest)
        ->  Query = query(Condition, Positions, _),
            headed_forest(Condition, Positions, Forest, Headed),
            Goal = phrase_task(Task, Engine, Headed)
        ;   Goal = tree_by_tree(Task, Engine, Query, Forest)
        )
    ->  call(Goal, Answer)
    ;   without_analyses(Task, Answer)
    ).

% The nodes of shift_reduce are stacks, not phrases.
suits_forest(Engine, query(_, _, Needs), forest(_, Nodes, [])) :-
    Engine \== shift_reduce,
    \+ ( member(Need, Needs), is_beyond_forest(Need, Nodes) ).

is_beyond_forest(tree, _).
is_beyond_forest(feature(Name, Position), _) :-
    may_inherit(Position, Name).
is_beyond_forest(heads, Nodes) :-
    member(Node, Nodes),
    way(Node, take(Number, _), [_]),
    \+ marked_head(Number, _),
    instance(Number, _, [_, _|_], _).

tree_by_tree(count, Engine, Query, Forest, Count) :-
    !,
    (   Forest = forest(_, _, [])
    ->  aggregate_all(count, tree_by_tree(parse, Engine, Query, Forest, _), Count)
    ;   Count = 'Infinity'
    ).
tree_by_tree(inside, _, _, _, null) :-
    !.
tree_by_tree(best(K), Engine, Query, Forest, Analysis) :-
    !,
    % A tree with no heads is an error only if it would be among the best.
    best_of(K, Ranking, Found,
            ( engine_derivation(Engine, above(Ranking), Forest, Found),
              catch(satisfies(Query, Found), headless(_), true)
            ),
            Best),
    member(Analysis, Best),
    satisfies(Query, Analysis).
tree_by_tree(Task, Engine, Query, Forest, Analysis) :-
    phrase_task(Task, Engine, Forest, Analysis),
    satisfies(Query, Analysis).

satisfies(query(Condition, _, Needs), [_|Numbers]) :-
    tree_arcs(Numbers, Needs, Arcs),
    findall([choice(_, Arc, _)], member(Arc, Arcs), Domains),
    once(query_case(Condition, Domains, _)).
