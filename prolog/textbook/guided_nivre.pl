:- module(guided_nivre, [nivre_parser/3, partial_nivre_parser/3]).
:- use_module(shared/arc_eager).
:- use_module(shared/facts).
:- use_module(shared/guide).
:- use_module(shared/tokens).
:- reexport(shared/tracing, [traced/1]).

/** <module> Nivre's parser guided by D-rules, after Nugues (2014, 13.4.1)

Reads drule(HeadTag, DepTag, Label, Side). Sentences and graphs are those of nivre.pl, with the newest arc first.
*/

%!  nivre_parser(+Sentence, -Transitions, -Graph) is nondet.
%   Gives each projective tree once on backtracking, with the first run that builds it.
nivre_parser(Sentence, Transitions, Graph) :-
    distinct(Graph, ( search(Sentence, Transitions, Arcs), is_tree(Sentence, Arcs), arcs_graph(Arcs, Graph) )).

%!  partial_nivre_parser(+Sentence, -Transitions, -Graph) is nondet.
%   Gives once each graph that some run ends with. It may leave words out, or have several under the root.
partial_nivre_parser(Sentence, Transitions, Graph) :-
    distinct(Graph, ( search(Sentence, Transitions, Arcs), arcs_graph(Arcs, Graph) )).

search(Sentence, Transitions, Arcs) :-
    rooted_sentence(Sentence),
    needs([d_rules]),
    guided_run(licence, Sentence, Transitions, Arcs).
