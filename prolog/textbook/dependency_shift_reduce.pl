:- module(dependency_shift_reduce, [shift_reduce/2, partial_shift_reduce/2]).
:- use_module(shared/arc_eager).
:- use_module(shared/facts).
:- use_module(shared/refusals).
:- use_module(shared/tokens).
:- use_module(shared/tracing, [note/2]).
:- reexport(shared/tracing, [traced/1]).

/** <module> Shift-reduce parsing of dependencies: Nivre (2003), after Nugues (2006, 11.7.3)

Reads drule(HeadTag, DepTag, Label, Side) and word(Form, Tag). A sentence is a list of w(Form, Position), counted
from 1. A graph is a list of d(Head, Dep, Label) over those words, newest arc first; the root has no arc.
*/

%!  shift_reduce(+Sentence, -Graph) is nondet.
%   Gives each projective tree once on backtracking.
shift_reduce(Sentence, Graph) :-
    distinct(Graph,
             (   search(Sentence, Graph, [Root]),
                 value(Root, postag, Tag),
                 root_rule(Tag, _)
             )).

%!  partial_shift_reduce(+Sentence, -Graph) is nondet.
%   Gives once each graph that some run ends with, however many words it leaves without a head.
partial_shift_reduce(Sentence, Graph) :-
    distinct(Graph, search(Sentence, Graph, _)).

search(Sentence, Graph, Headless) :-
    must_be(list, Sentence),
    needs([d_rules, tags]),
    maplist(tagged, Sentence, Words),
    run(state([], Words, []), Arcs),
    headless(Words, Arcs, Headless),
    maplist(untagged_arc, Arcs, Graph).

run(state(_, [], Arcs), Arcs).
run(State0, Arcs) :-
    State0 = state(_, [Next|_], _),
    transition(Name, State0, State),
    (   new_arc(Name, State, d(Head, Dep, Label))
    ->  licence(Head, Dep, Label)
    ;   true
    ),
    long_name(Name, Long),
    untagged(Next, Shown),
    note(Long, Shown),
    run(State, Arcs).

long_name(la, 'left arc').
long_name(ra, 'right arc').
long_name(re, reduce).
long_name(sh, shift).

tagged(Term, Word) :-
    (   Term = w(Form, Position), integer(Position), Position > 0
    ->  tag_word(Form, Position, Word)
    ;   refuse(not_a_word(Term, 'w(meal, 1)'))
    ).

untagged(Word, w(Form, Position)) :-
    value(Word, form, Form),
    value(Word, id, Position).

untagged_arc(d(Head, Dep, Label), d(BareHead, BareDep, Label)) :-
    untagged(Head, BareHead),
    untagged(Dep, BareDep).
