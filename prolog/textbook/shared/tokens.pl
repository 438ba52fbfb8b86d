:- module(textbook_tokens, [value/3, tagged_words/1, rooted_sentence/1, tag_word/3, licence/3, word_arc/4]).
:- use_module(facts).
:- use_module(refusals).

/** <module> Words as w([id=Id, form=Form, postag=Tag]), and arcs between them as d(Head, Dep, Label)
*/

%!  value(+Word, +Name, ?Value) is semidet.
value(w(Features), Name, Value) :-
    memberchk(Name=Found, Features),
    Value = Found.

%!  tagged_words(+Words) is semidet.
%   Succeeds if each word has an id, a form and a tag. If not, says so and fails.
tagged_words(Words) :-
    must_be(list, Words),
    (   member(Word, Words),
        \+ ( Word = w(Features), is_list(Features), subset([id=_, form=_, postag=_], Features) )
    ->  refuse(not_a_word(Word, 'w([id=1, form=meal, postag=noun])'))
    ;   true
    ).

%!  rooted_sentence(+Words) is semidet.
%   As tagged_words/1, and the first is the artificial root.
rooted_sentence(Words) :-
    tagged_words(Words),
    (   Words = [Root|_], value(Root, id, 0)
    ->  true
    ;   refuse(no_root)
    ).

%!  tag_word(+Form, +Id, -Word) is nondet.
%   Tagging before parsing keeps an ambiguous word to one tag in all of its arcs.
tag_word(Form, Id, w([id=Id, form=Form, postag=Tag])) :-
    word_tag(Form, Tag).

%!  licence(+Head, +Dep, -Label) is nondet.
%   A D-rule allows this arc. Each label comes once.
licence(Head, Dep, Label) :-
    value(Head, id, HeadId), value(Head, postag, HeadTag),
    value(Dep, id, DepId), value(Dep, postag, DepTag),
    (   HeadId == 0
    ->  root_rule(DepTag, Label)
    ;   ( DepId < HeadId -> Side = left ; Side = right ),
        distinct(Label, d_rule(HeadTag, DepTag, Label, Side))
    ).

%!  word_arc(+Graph, +Head, +Dep, -Label) is semidet.
%   Graph, a list of words with head and deprel, has an arc from Head to Dep.
word_arc(Graph, Head, Dep, Label) :-
    value(Head, id, HeadId),
    value(Dep, id, DepId),
    once(( member(Node, Graph), value(Node, id, DepId), value(Node, head, HeadId) )),
    ignore(value(Node, deprel, Label)).
