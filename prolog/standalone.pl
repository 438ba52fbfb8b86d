:- module(ddep_standalone, [parse/2]).
:- use_module(analyses).

/** <module> Parsing with no Python: the lexicon is looked up here

This is joined with a compiled grammar into one file, whose entry/4, default_entry/3, folds/2,
grammar_setting/2, labels/1 and parsing_method/1 it calls.
*/

%!  parse(+Words, -Analysis) is nondet.
%   Words is a list of atoms, each perhaps tagged as Word/Category. Analysis is analysis(Nodes, Score), with
%   w(Position, Form, Category, Features, Head, Label) for each word.
parse(Words, analysis(Nodes, Score)) :-
    must_be(list, Words),
    Words \== [],
    maplist(word_readings, Words, Readings),
    context_module(Grammar),
    parsing_method(Method),
    setup_call_cleanup(engine_create(Answer, answer(parse, Method, Grammar, question(Readings, true), Answer), Engine),
                       engine_answer(Engine, [Score|Ids]),
                       engine_destroy(Engine)),
    findall(Position-Reading, ( nth1(Position, Readings, Options), member(Reading, Options) ), Placed),
    maplist(analysed_word([0-root|Placed]), Words, Ids, Nodes).

engine_answer(Engine, Answer) :-
    repeat,
    (   engine_next(Engine, Next)
    ->  Answer = Next
    ;   !,
        fail
    ).

analysed_word(Placed, Word, Id, w(Position, Form, Category, Features, Head, Label)) :-
    length(Placed, Nodes),
    divmod(Id, Nodes, Rest, HeadNode),
    divmod(Rest, Nodes, LabelNumber, Node),
    labels(Labels),
    nth0(LabelNumber, Labels, Label),
    nth0(HeadNode, Placed, Head-_),
    nth0(Node, Placed, Position-reading(Category, AllFeatures, _)),
    subtract(AllFeatures, [form=_, lemma=_], Features),
    tagged(Word, Form, _).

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
