:- module(nivre_features, [feature_vectors/4, feature_set/2]).
:- use_module(shared/arc_eager).
:- use_module(shared/tokens).

/** <module> Training examples for a classifier that guides Nivre's parser, after Nugues (2014, 13.4.2)

A feature is Column(Place), such as postag(stack(0)) or deprel(leftmost(queue(0))). A column is deprel or any name in
a word's list. A place is stack(N), queue(N), or the head, leftmost or rightmost dependent of another place.
*/

%!  feature_vectors(+Sentence, +Graph, +Features, -Examples) is semidet.
%   Examples has Values-Transition for each step of the oracle; nil stands for a missing value. Arc transitions
%   carry their label, as in la-det. Fails if no transitions build Graph.
feature_vectors(Sentence, Graph, Features, Examples) :-
    rooted_sentence(Sentence),
    oracle_run(Sentence, Graph, Steps),
    maplist(example(Features), Steps, Examples).

%!  feature_set(?Name, -Features) is nondet.
%   The sets of the book's tables 13.4 (two, four) and 13.6 (rich).
feature_set(two, [postag(stack(0)), postag(queue(0))]).
feature_set(four, [postag(stack(0)), postag(stack(1)), postag(queue(0)), postag(queue(1))]).
feature_set(rich, [ form(stack(0)), lemma(stack(0)), cpostag(stack(0)), postag(stack(0)), feats(stack(0)),
                    deprel(stack(0)), postag(stack(1)),
                    form(queue(0)), lemma(queue(0)), cpostag(queue(0)), postag(queue(0)), feats(queue(0)),
                    form(queue(1)), postag(queue(1)), postag(queue(2)), postag(queue(3)),
                    form(head(stack(0))), deprel(leftmost(stack(0))), deprel(rightmost(stack(0))),
                    deprel(leftmost(queue(0)))
                  ]).

example(Features, step(Name, Before, After), Values-Transition) :-
    maplist(feature_value(Before), Features, Values),
    (   new_arc(Name, After, d(_, _, Label))
    ->  Transition = Name-Label
    ;   Transition = Name
    ).

feature_value(State, Feature, Value) :-
    Feature =.. [Column, Place],
    (   word_at(Place, State, Word),
        column(Column, State, Word, Found)
    ->  Value = Found
    ;   Value = nil
    ).

% Labels come from the arcs built so far: a running parser could not see the rest of the gold graph.
column(Column, state(_, _, Arcs), Word, Value) :-
    (   Column == deprel
    ->  memberchk(d(_, Word, Value), Arcs)
    ;   value(Word, Column, Value)
    ).

word_at(stack(Index), state(Stack, _, _), Word) :-
    nth0(Index, Stack, Word).
word_at(queue(Index), state(_, Queue, _), Word) :-
    nth0(Index, Queue, Word).
word_at(head(Place), State, Head) :-
    word_at(Place, State, Word),
    State = state(_, _, Arcs),
    memberchk(d(Head, Word, _), Arcs).
word_at(leftmost(Place), State, Dep) :-
    aggregate_all(min(Id, Word), dependent(Place, State, Id, Word), min(_, Dep)).
word_at(rightmost(Place), State, Dep) :-
    aggregate_all(max(Id, Word), dependent(Place, State, Id, Word), max(_, Dep)).

dependent(Place, State, Id, Dep) :-
    word_at(Place, State, Head),
    State = state(_, _, Arcs),
    member(d(Head, Dep, _), Arcs),
    value(Dep, id, Id).
