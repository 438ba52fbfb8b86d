:- module(ddep_lexicon, [sentence_readings/2, tagged/3, folded_form/2, isolated/3]).
:- use_module(wildcards).

/** <module> Looking words up in the lexicon, and keeping the tables of different sentences apart
*/

:- meta_predicate isolated(?, 0, ?).

%!  isolated(?Template, :Goal, ?Answer) is nondet.
%   Answer is each solution of Goal in turn, found in a Prolog engine that has its own tables and thread-local facts.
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

% A reading that the lexicon lists twice counts once, with its highest weight.
word_readings(Word, Readings) :-
    tagged(Word, Written, Tag),
    findall(reading(Tag, Features, Weight), aggregate(max(W), reading(Written, Tag, Features, W), Weight), Readings).

%!  folded_form(+Written, -Form) is det.
folded_form(Written, Form) :-
    atom_chars(Written, Characters),
    maplist(folded_character, Characters, Folded),
    atomic_list_concat(Folded, Text),
    atom_string(Form, Text).

% A word that is not listed gets one reading. Every reading has the features `form` and `lemma`.
reading(Written, Category, Features, Weight) :-
    folded_form(Written, Form),
    (   listed(Written, Form, Category, Own, Weight)
    *-> \+ ( member(form=Other, Own), Other \== Form )
    ;   ignore(Category = []),
        Own-Weight = []-0.0
    ),
    downcase_atom(Form, Lemma),
    (   memberchk(lemma=_, Own)
    ->  sort([form=Form|Own], Features)
    ;   sort([form=Form, lemma=Lemma|Own], Features)
    ).

listed(_, Form, Category, Features, Weight) :-
    entry(Form, Category, Features, Weight).
listed(Written, Form, Category, Features, Weight) :-  % only for like_entry
    \+ clause(entry(Form, _, _, _), true),
    findall(Strength-Pattern,
            ( like_entry(Pattern, _, _, _), fits_pattern(Written, Pattern), pattern_strength(Pattern, Strength) ),
            Fitting),
    sort(0, @>, Fitting, [Most-First|Others]),
    !,
    member(Most-Closest, [Most-First|Others]),
    like_entry(Closest, Category, Features, Weight).
listed(_, Form, Category, Features, Weight) :-
    \+ clause(entry(Form, _, _, _), true),
    default_entry(Category, Features, Weight).

folded_character(Character, Folded) :-
    (   grammar_setting(case, sensitive)
    ->  Folded = Character
    ;   folds(Character, Folded)
    ->  true
    ;   downcase_atom(Character, Folded)
    ).
