:- module(covington_oracle, [gold_actions/3]).
:- use_module(shared/tokens).

/** <module> Covington's parser led by an annotated graph: the training examples of Nugues (2014), exercise 13.4
*/

%!  gold_actions(+Sentence, +Graph, -Examples) is semidet.
%   Examples has Features-Action for each pair of words that covington.pl looks at on its way to Graph. An action
%   is la-Label, ra-Label or noact. Features are [List, EarlierForm, EarlierTag, Form, Tag, Distance], where List
%   says which of headlist and wordlist is being searched.
gold_actions(Sentence, Graph, Examples) :-
    tagged_words(Sentence),
    phrase(words(Sentence, [], [], Graph), Examples).

words([], _, _, _) -->
    [].
words([Word|Words], Headless0, Earlier, Graph) -->
    dependents(Headless0, Word, Graph, Headless1),
    head(Earlier, Word, Graph, Headless1, Headless),
    words(Words, Headless, [Word|Earlier], Graph).

dependents([], _, _, []) -->
    [].
dependents([Other|Others], Word, Graph, Headless) -->
    (   { word_arc(Graph, Word, Other, Label) }
    ->  example(headlist, Other, Word, la-Label),
        { Headless = Rest }
    ;   example(headlist, Other, Word, noact),
        { Headless = [Other|Rest] }
    ),
    dependents(Others, Word, Graph, Rest).

head([], Word, _, Headless, [Word|Headless]) -->
    [].
head([Other|Others], Word, Graph, Headless0, Headless) -->
    (   { word_arc(Graph, Other, Word, Label) }
    ->  example(wordlist, Other, Word, ra-Label),
        { Headless = Headless0 }
    ;   example(wordlist, Other, Word, noact),
        head(Others, Word, Graph, Headless0, Headless)
    ).

example(List, Other, Word, Action) -->
    { maplist(value(Other), [id, form, postag], [OtherId, OtherForm, OtherTag]),
      maplist(value(Word), [id, form, postag], [Id, Form, Tag]),
      Distance is Id - OtherId
    },
    [[List, OtherForm, OtherTag, Form, Tag, Distance]-Action].
