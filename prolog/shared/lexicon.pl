:- module(ddep_lexicon, [sentence_readings/2, tagged/3, isolated/3]).

/** <module> What a compiled file does in Python's place: it looks words up, and gives each search its own tables

This is joined with a compiled grammar into one file, whose entry/4, default_entry/3, folds/2 and
grammar_setting/2 it calls.
*/

:- meta_predicate isolated(?, 0, ?).

%!  isolated(?Template, :Goal, ?Answer) is nondet.
%   Answer is each solution of Goal in turn, found in an engine of its own.
isolated(Template, Goal, Answer) :-
    setup_call_cleanup(engine_create(Template, Goal, Engine), engine_answer(Engine, Answer), engine_destroy(Engine)).

engine_answer(Engine, Answer) :-
    repeat,
    (   engine_next(Engine, Next)
    ->  Answer = Next
    ;   !,
        fail
    ).

%!  sentence_readings(+Words, -Readings) is semidet.
sentence_readings(Words, Readings) :-
    must_be(list, Words),
    Words \== [],
    maplist(word_readings, Words, Readings).

%!  tagged(+Word, -Form, -Tag) is det.
tagged(Word, Form, Tag) :-
    (   compound(Word),
        Word = Form/Tag
    ->  must_be(atom, Tag)
    ;   Form = Word
    ),
    must_be(atomic, Form).

% Identical readings count once, with the highest weight.
word_readings(Word, Readings) :-
    tagged(Word, Written, Tag),
    atom_chars(Written, Characters),
    maplist(folded_character, Characters, Folded),
    atomic_list_concat(Folded, Text),
    atom_string(Form, Text),
    findall(reading(Tag, Features, Weight), listed(Form, Tag, Features, Weight), Listed),
    (   Listed \== []
    ->  Found = Listed
    ;   ignore(Tag = []),
        Found = [reading(Tag, [], 0.0)]
    ),
    downcase_atom(Form, Lemma),
    findall(reading(Category, Features, Weight),
            aggregate(max(W), completed_reading(Found, Form, Lemma, Category, Features, W), Weight),
            Readings).

completed_reading(Found, Form, Lemma, Category, Features, Weight) :-
    member(reading(Category, Own, Weight), Found),
    (   memberchk(lemma=_, Own)
    ->  sort([form=Form|Own], Features)
    ;   sort([form=Form, lemma=Lemma|Own], Features)
    ),
    \+ ( member(form=Other, Own), Other \== Form ).

listed(Form, Category, Features, Weight) :-
    (   entry(Form, _, _, _)
    ->  entry(Form, Category, Features, Weight)
    ;   default_entry(Category, Features, Weight)
    ).

folded_character(Character, Folded) :-
    (   grammar_setting(case, sensitive)
    ->  Folded = Character
    ;   folds(Character, Folded)
    ->  true
    ;   downcase_atom(Character, Folded)
    ).
