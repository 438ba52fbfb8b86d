:- module(ddep_words,
          [ root/1, position/2, category/2, form/2, like/3,
            feature/3, value/3, lacks/2, distance/3, words_between/4, matching_between/5,
            word_vertex/2, set_sentence/1
          ]).
:- use_module('../shared/wildcards').
:- set_prolog_flag(optimise, true).

/** <module> What the rules can ask about a word

A vertex is a word in one of its readings. It is written word(Vertex, Position, Category, Features), where Vertex
is its number in the sentence and Features is a list of Name=Value. The root is word(0, 0, root, []).
*/

:- thread_local may_be/2.                       % Position, Word

%!  set_sentence(+Words) is det.
%   Records the readings that each position can have. Words is the result of sentence_words/2.
set_sentence(Words) :-
    forall(( member(Readings, Words), member(Word-_, Readings), position(Word, At) ),
           assertz(may_be(At, Word))).

%!  root(+Word) is semidet.
root(word(0, _, _, _)).

%!  word_vertex(+Word, ?Vertex) is semidet.
word_vertex(word(Vertex, _, _, _), Vertex).

%!  position(+Word, ?Position) is semidet.
position(word(_, Position, _, _), Position).

%!  category(+Word, ?Category) is semidet.
%   A word with no category has [] in its place.
category(word(_, _, Category, _), Category) :-
    Category \== [].

%!  form(+Word, ?Form) is semidet.
form(Word, Form) :-
    value(Word, form, Form).

%!  like(+Word, +Name, +Pattern) is semidet.
%   The form or lemma fits Pattern. If folding its case changed it, the word has the original as written(Name).
like(Word, Name, Pattern) :-
    once(( value(Word, written(Name), Text) ; value(Word, Name, Text) )),
    fits_pattern(Text, Pattern).

%!  value(+Word, +Name, ?Value) is semidet.
%   Word has the feature, with that value.
value(word(_, _, _, Features), Name, Value) :-
    memberchk(Name=Value, Features).

%!  lacks(+Word, +Name) is semidet.
lacks(Word, Name) :-
    \+ value(Word, Name, _).

%!  feature(+Word, +Name, ?Value) is semidet.
%   Agreement: a word that lacks the feature agrees with anything, and leaves Value as it is.
feature(Word, Name, Value) :-
    (   value(Word, Name, Own)
    ->  Value = Own
    ;   true
    ).

%!  distance(+Word1, +Word2, -Distance) is det.
distance(word(_, Position1, _, _), word(_, Position2, _, _), Distance) :-
    Distance is abs(Position1 - Position2).

%!  words_between(+Word1, +Word2, +Category, -Count) is det.
%   Count is the number of words strictly between the two that have some reading of Category.
words_between(Word1, Word2, Category, Count) :-
    matching_between(Word1, Word2, word(_, _, Category, _), true, Count).

%!  matching_between(+Word1, +Word2, ?Word, +Test, -Count) is det.
%   Count is the number of words strictly between the two that have some reading Word which passes Test.
matching_between(word(_, Position1, _, _), word(_, Position2, _, _), Word, Test, Count) :-
    First is min(Position1, Position2) + 1,
    Last is max(Position1, Position2) - 1,
    findall(At, ( between(First, Last, At), once(( may_be(At, Word), Test )) ), Positions),
    length(Positions, Count).
