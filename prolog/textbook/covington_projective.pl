:- module(covington_projective, [parse/2]).
:- use_module(shared/columns).
:- use_module(shared/facts).
:- use_module(shared/tokens).

/** <module> The projective parser of Covington (2001), after Nugues (2014, 13.6.3)

Reads drule(HeadTag, DepTag, Label), or drule/4, and for untagged input word(Form, Tag).

The words read so far make a row of trees. Only a tree's right edge can take a new dependent without a crossing,
so a tree is kept as that edge: its last word, that word's head, and so on up to its top.
*/

%!  parse(+Sentence, -Result) is nondet.
%   Gives each projective tree once on backtracking.
%   For a list of atoms, Result has w(Form, Tag, HeadForm, Label) for each word, with
%   the last two unbound for the root. A form that occurs twice makes that ambiguous, so the numbered words of
%   covington.pl are accepted too, and give its kind of result.
parse(Sentence, Result) :-
    must_be(list, Sentence),
    (   maplist(atomic, Sentence)
    ->  needs([d_rules, tags]),
        findall(Id, nth1(Id, Sentence, _), Ids),
        maplist(tag_word, Sentence, Ids, Words),
        tree(Words, Annotated),
        maplist(by_form(Sentence), Annotated, Result)
    ;   tagged_words(Sentence),
        needs([d_rules]),
        tree(Sentence, Result)
    ).

tree(Words, Annotated) :-
    foldl(read_word, Words, []-[], [_OneTree]-Arcs),
    maplist(annotated(Arcs), Words, Annotated).

read_word(Word, State0, State) :-
    take_dependents(Word, State0, State1),
    take_head(Word, State1, State).

% A word without a head is never passed over, since it could then get a head only by a crossing arc.
take_dependents(Word, [Edge|Edges]-Arcs, State) :-
    last(Edge, Top),
    licence(Word, Top, Label),
    take_dependents(Word, Edges-[d(Word, Top, Label)|Arcs], State).
take_dependents(_, State, State).

take_head(Word, [Edge|Edges]-Arcs, [[Word, Head|Above]|Edges]-[d(Head, Word, Label)|Arcs]) :-
    append(_, [Head|Above], Edge),
    licence(Head, Word, Label).
take_head(Word, Edges-Arcs, [[Word]|Edges]-Arcs).

by_form(Forms, w([id=_, form=Form, postag=Tag, head=HeadId, deprel=Label]), Word) :-
    (   nth1(HeadId, Forms, HeadForm)
    ->  Word = w(Form, Tag, HeadForm, Label)
    ;   Word = w(Form, Tag, _, _)
    ).
