:- module(textbook_columns, [annotated/3]).
:- use_module(facts).
:- use_module(tokens).

/** <module> The result of Covington's parsers: the input words with two more columns
*/

%!  annotated(+Arcs, +Word, -Annotated) is nondet.
%   Annotated is Word with its head and deprel. A word with no head hangs from the root, if it may.
annotated(Arcs, Word, w([id=Id, form=Form, postag=Tag, head=HeadId, deprel=Label])) :-
    value(Word, id, Id),
    value(Word, form, Form),
    value(Word, postag, Tag),
    (   memberchk(d(Head, Word, Found), Arcs)
    ->  value(Head, id, HeadId),
        Label = Found
    ;   HeadId = 0,
        root_rule(Tag, Label)
    ).
