:- module(textbook_arc_eager, [transition/3, new_arc/3, headless/3, arcs_graph/2, oracle_run/3]).
:- use_module(tokens).

/** <module> The four transitions of Nivre (2003), and the oracle that picks among them

A state is state(Stack, Queue, Arcs). The top of the stack and the newest arc come first in their lists.
*/

%!  transition(?Name, +State0, -State) is nondet.
%   The solutions come in order of priority. The label of a new arc is left for the caller to fill in.
transition(la, state([Top|Stack], [Next|Queue], Arcs), state(Stack, [Next|Queue], [d(Next, Top, _)|Arcs])) :-
    \+ value(Top, id, 0),
    \+ has_head(Arcs, Top).
transition(ra, state([Top|Stack], [Next|Queue], Arcs), state([Next, Top|Stack], Queue, [d(Top, Next, _)|Arcs])).
transition(re, state([Top|Stack], [Next|Queue], Arcs), state(Stack, [Next|Queue], Arcs)) :-
    has_head(Arcs, Top).
transition(sh, state(Stack, [Next|Queue], Arcs), state([Next|Stack], Queue, Arcs)).

has_head(Arcs, Word) :-
    \+ \+ memberchk(d(_, Word, _), Arcs).

%!  new_arc(+Name, +State, -Arc) is semidet.
%   The transition Name, which led to State, built Arc.
new_arc(Name, state(_, _, [Arc|_]), Arc) :-
    memberchk(Name, [la, ra]).

%!  headless(+Words, +Arcs, -Headless) is det.
headless(Words, Arcs, Headless) :-
    exclude(has_head(Arcs), Words, Headless).

%!  arcs_graph(+Arcs, -Graph) is det.
%   Graph has w([id=Id, form=Form, head=HeadId, deprel=Label]) for each arc.
arcs_graph(Arcs, Graph) :-
    maplist(arc_node, Arcs, Graph).

arc_node(d(Head, Dep, Label), w([id=Id, form=Form, head=HeadId, deprel=Label])) :-
    value(Dep, id, Id),
    value(Dep, form, Form),
    value(Head, id, HeadId).

%!  oracle_run(+Sentence, +Graph, -Steps) is semidet.
%   Steps build Graph, each as step(Name, StateBefore, StateAfter). Fails if no run does, as when arcs cross.
oracle_run(Sentence, Graph, Steps) :-
    follow_oracle(state([], Sentence, []), Graph, Steps, Arcs),
    same_length(Arcs, Graph).

follow_oracle(State0, Graph, Steps, Arcs) :-
    (   State0 = state(_, [], Arcs)
    ->  Steps = []
    ;   once(oracle(State0, Graph, Name, Label)),
        once(transition(Name, State0, State)),
        ignore(new_arc(Name, State, d(_, _, Label))),
        Steps = [step(Name, State0, State)|Later],
        follow_oracle(State, Graph, Later, Arcs)
    ).

oracle(state([Top|_], [Next|_], _), Graph, la, Label) :-
    word_arc(Graph, Next, Top, Label).
oracle(state([Top|_], [Next|_], _), Graph, ra, Label) :-
    word_arc(Graph, Top, Next, Label).
oracle(state([_|Below], [Next|_], _), Graph, re, _) :-
    member(Word, Below),
    ( word_arc(Graph, Word, Next, _) ; word_arc(Graph, Next, Word, _) ).
oracle(_, _, sh, _).
