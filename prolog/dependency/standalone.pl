:- module(ddep_standalone, [parse/2]).
:- use_module(analyses).
:- use_module('../shared/lexicon').

/** <module> Dependency parsing with no Python

This is joined with a compiled grammar into one file, whose labels/1 and parsing_method/1 it calls.
*/

%!  parse(+Words, -Analysis) is nondet.
%   Words is a list of atoms, each perhaps tagged as Word/Category. Analysis is analysis(Analysed, Score), with
%   w(Position, Form, Category, Features, Head, Label) for each word.
parse(Words, analysis(Analysed, Score)) :-
    sentence_readings(Words, Readings),
    context_module(Grammar),
    parsing_method(Method),
    isolated(Answer, answer(parse, Method, Grammar, question(Readings, true), Answer), [Score|Ids]),
    findall(Position-Reading, ( nth1(Position, Readings, Options), member(Reading, Options) ), Placed),
    maplist(analysed_word([0-root|Placed]), Words, Ids, Analysed).

analysed_word(Placed, Word, Id, w(Position, Form, Category, Features, Head, Label)) :-
    length(Placed, Vertices),
    divmod(Id, Vertices, Rest, HeadVertex),
    divmod(Rest, Vertices, LabelNumber, Vertex),
    labels(Labels),
    nth0(LabelNumber, Labels, Label),
    nth0(HeadVertex, Placed, Head-_),
    nth0(Vertex, Placed, Position-reading(Category, AllFeatures, _)),
    subtract(AllFeatures, [form=_, lemma=_], Features),
    tagged(Word, Form, _).
