:- module(ddep_trees, [tree_nodes/3, choices/2, used_clause/4]).
:- use_module(steps).

/** <module> A derivation as a tree over the words of the sentence
*/

%!  tree_nodes(+Derivation, +Words, -Nodes) is det.
%   Nodes has a Nonterminal-Shape for each phrase, before those of its children. Shape has 1 for a word and 0 for a
%   phrase. A word that was pushed back is not in the sentence, so it is not in the tree.
tree_nodes(Derivation, Words, Nodes) :-
    findall(Suffix, append(_, Suffix, Words), Suffixes),
    Sentence =.. [suffixes|Suffixes],
    length(Words, Length),
    phrase(nodes(Derivation, Sentence, 0, Length), Nodes).

nodes(node(Goal, Children), Sentence, From, To) -->
    { nonterminal(Goal, Nonterminal, _, _) },
    [Nonterminal-Shape],
    children(Children, Sentence, From, To, Shape).

children([], _, From, To, Shape) -->
    { words_between(From, To, Shape, []) }.
children([Child|Children], Sentence, From, To, Shape) -->
    (   { Child = node(Goal, _) }
    ->  { nonterminal(Goal, _, Words, Rest),
          position(Words, Sentence, From, To, Start),
          position(Rest, Sentence, Start, To, End),
          words_between(From, Start, Shape, [0|Later])
        },
        nodes(Child, Sentence, Start, End),
        children(Children, Sentence, End, To, Later)
    ;   children(Children, Sentence, From, To, Shape)
    ).

words_between(From, To, Shape, Rest) :-
    (   From < To
    ->  Shape = [1|Later],
        Next is From + 1,
        words_between(Next, To, Later, Rest)
    ;   Shape = Rest
    ).

% The number of words before the longest end of the list that is also an end of the sentence.
position(List, Sentence, Least, Most, Position) :-
    (   is_list(List)
    ->  length(List, Left),
        functor(Sentence, _, Count),
        Index is Count - Left,
        (   Index > 0,
            arg(Index, Sentence, Suffix),
            Suffix == List
        ->  Position is max(Least, min(Most, Index - 1))
        ;   List = [_|Rest],
            position(Rest, Sentence, Least, Most, Position)
        )
    ;   Position = Least
    ).

%!  choices(+Derivation, -Choices) is det.
%   The choices of clauses, alternatives and solutions that led to the derivation, in the order in which they were made.
choices(Derivation, Choices) :-
    phrase(choices(Derivation), Choices).

choices(choice(Place, Which)) -->
    [choice(Place, Which)].
choices(node(_, Children)) -->
    foldl(choices, Children).

%!  used_clause(+Derivation, -Level, -Nonterminal, -Place) is nondet.
%   Each phrase comes before its children. One that was not interpreted has the Place `none`.
used_clause(node(Goal, Children), Level, Nonterminal, Place) :-
    (   Level = 0,
        nonterminal(Goal, Nonterminal, _, _),
        (   Children = [choice(Place, _)|_] -> true ; Place = none )
    ;   member(Child, Children),
        used_clause(Child, Below, Nonterminal, Place),
        Level is Below + 1
    ).
