:- module(lexicalised_nivre, [nivre_parser/3]).
:- use_module(shared/arc_eager).
:- use_module(shared/facts).
:- use_module(shared/guide).
:- use_module(shared/tokens).
:- reexport(shared/tracing, [traced/1]).

/** <module> The guided parser with rules about single words: exercise 13.1 of Nugues (2014)

In a drule/4, w(Form, Tag) may stand for a tag. A word that some rule names as a dependent attaches by such rules
alone; otherwise they could only add analyses, never settle an attachment.
*/

%!  nivre_parser(+Sentence, -Transitions, -Graph) is nondet.
%   Gives once each connected graph with one root. The terms are those of guided_nivre.pl.
nivre_parser(Sentence, Transitions, Graph) :-
    rooted_sentence(Sentence),
    needs([d_rules]),
    distinct(Graph,
             (   guided_run(lexical_licence, Sentence, Transitions, Arcs),
                 is_tree(Sentence, Arcs),
                 arcs_graph(Arcs, Graph)
             )).

lexical_licence(Head0, Dep0, Label) :-
    (   has_own_rule(Dep0)
    ->  lexicalised(Dep0, Dep)
    ;   Dep = Dep0
    ),
    distinct(Label, ( ( Head = Head0 ; lexicalised(Head0, Head) ), licence(Head, Dep, Label) )).

has_own_rule(Word) :-
    lexicalised(Word, Lexicalised),
    value(Lexicalised, postag, Name),
    d_rule(_, Pattern, _, _),
    nonvar(Pattern),
    Pattern = Name.

% The same word with w(Form, Tag) for its tag, so that the ordinary look-up finds the rules that name it.
lexicalised(Word, w([id=Id, form=Form, postag=w(Form, Tag)])) :-
    value(Word, id, Id),
    value(Word, form, Form),
    value(Word, postag, Tag).
