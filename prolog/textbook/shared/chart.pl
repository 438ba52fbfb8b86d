:- module(textbook_chart, [extend/4, saturate/3, spans/2]).
:- use_module(tracing).

/** <module> A chart as a list of arcs, newest first, with no arc twice

A source is a closure: call(Source, Chart, Arc) gives the arcs that follow from Chart.
*/

:- meta_predicate extend(+, 2, +, -), saturate(:, +, -).

%!  extend(+Name, :Source, +Chart0, -Chart) is det.
%   Adds what follows from Chart0 in one step. Name labels the new arcs in a trace.
extend(Name, Source, Chart0, Chart) :-
    findall(Arc, call(Source, Chart0, Arc), Arcs),
    foldl(add_arc(Name), Arcs, Chart0, Chart).

add_arc(Name, Arc, Chart0, Chart) :-
    (   memberchk(Arc, Chart0)
    ->  Chart = Chart0
    ;   note(Name, Arc),
        Chart = [Arc|Chart0]
    ).

%!  saturate(:Sources, +Chart0, -Chart) is det.
%   Adds arcs until none of Sources, a list of Name-Source, has a new one. Earlier sources go first.
saturate(Module:Sources, Chart0, Chart) :-
    (   member(Name-Source, Sources),
        extend(Name, Module:Source, Chart0, Chart1),
        Chart1 \== Chart0
    ->  saturate(Module:Sources, Chart1, Chart)
    ;   Chart = Chart0
    ).

%!  spans(+Length, -Spans) is det.
%   Spans are all From-To with 0 =< From < To =< Length, shortest first, so that parts come before wholes.
spans(Length, Spans) :-
    findall(From-To,
            ( between(1, Length, Width), between(Width, Length, To), From is To - Width ),
            Spans).
