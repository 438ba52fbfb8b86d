:- module(nivre, [nivre_parser/3]).
:- use_module(shared/arc_eager).
:- use_module(shared/refusals).
:- use_module(shared/tokens).

/** <module> From a graph to its transitions and back: Nivre (2003), after Nugues (2014, 13.3)

No grammar is needed. A sentence is a list of w([id=Id, form=Form, postag=Tag]) that starts with the root, whose id
is 0. A graph is a list of w([id=Id, form=Form, head=HeadId, deprel=Label]).
*/

%!  nivre_parser(+Sentence, -Transitions, +Graph) is det.
%!  nivre_parser(+Sentence, +Transitions, ?Graph) is semidet.
%   Transitions, a list of la, ra, re and sh, build Graph. If none do, as when arcs cross, they are [fail].
%
%   Given transitions must be legal and empty the queue. The graph then has the newest arc first, and a label only
%   where the transition names one, as in la-det. A graph that is given too may be in any order.
nivre_parser(Sentence, Transitions, Graph) :-
    rooted_sentence(Sentence),
    (   is_list(Transitions), ground(Transitions), Transitions \== [fail]
    ->  foldl(replay, Transitions, state([], Sentence, []), state(_, [], Arcs)),
        built(Arcs, Graph)
    ;   \+ is_list(Graph)
    ->  refuse(no_mode)
    ;   oracle_run(Sentence, Graph, Steps)
    ->  maplist(arg(1), Steps, Transitions)
    ;   Transitions = [fail]
    ).

replay(Transition, State0, State) :-
    (   Transition = Name-Label
    ->  once(transition(Name, State0, State)),
        new_arc(Name, State, d(_, _, Label))
    ;   once(transition(Transition, State0, State))
    ).

built(Arcs, Graph) :-
    (   is_list(Graph), ground(Graph)
    ->  same_length(Arcs, Graph),
        forall(member(d(Head, Dep, Label), Arcs), ( word_arc(Graph, Head, Dep, Given), Given = Label ))
    ;   arcs_graph(Arcs, Graph)
    ).
