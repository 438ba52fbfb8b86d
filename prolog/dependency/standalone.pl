:- module(ddep_standalone, [parse/2]).
:- use_module('../shared/lexicon').
:- use_module(arcs).

/** <module> Parsing a sentence with the grammar above
*/

%!  parse(+Words, -Analysis) is nondet.
%   Words is a list of atoms, and a word may be tagged as Word/Category. Analysis is analysis(Analysed, Score),
%   where Analysed has w(Position, Form, Category, Features, Head, Label) for each word.
parse(Words, analysis(Analysed, Score)) :-
    sentence_readings(Words, Listed),
    maplist(with_spelling, Words, Listed, Readings),
    context_module(Grammar),
    isolated(Answer, sentence_analysis(Grammar, Readings, Answer), [Score|Ids]),
    findall(Position-Reading, ( nth1(Position, Readings, Options), member(Reading, Options) ), Placed),
    maplist(analysed_word([0-root|Placed]), Words, Ids, Analysed).

with_spelling(Word, Listed, Readings) :-  % only for like
    !,
    tagged(Word, Written, _),
    findall(reading(Category, [written(form)=Written|Features], Weight),
            member(reading(Category, Features, Weight), Listed),
            Readings).
with_spelling(_, Readings, Readings).

sentence_analysis(Grammar, Readings, Analysis) :-
    set_grammar(Grammar),
    sentence_words(Readings, Words),
    sentence_domains(Words, Domains),
    \+ memberchk([], Domains),
    parsing_method(Method),
    call(Method, all, Domains, Analysis).

% Reads an arc back from the number that arc_id/3 gave it.
analysed_word(Placed, Word, Id, w(Position, Form, Category, Features, Head, Label)) :-
    length(Placed, Vertices),
    divmod(Id, Vertices, Rest, HeadVertex),
    divmod(Rest, Vertices, LabelNumber, Vertex),
    labels(Labels),
    nth0(LabelNumber, Labels, Label),
    nth0(HeadVertex, Placed, Head-_),
    nth0(Vertex, Placed, Position-reading(Category, AllFeatures, _)),
    subtract(AllFeatures, [form=_, lemma=_, written(form)=_, written(lemma)=_], Features),
    tagged(Word, Form, _).
