:- module(textbook_grammar_checks, [reductions_end/0, normal_form/0]).
:- use_module(facts).
:- use_module(refusals).

/** <module> What the bottom-up parsers ask of a grammar

Each check names the offending fact and fails, where the bare algorithm would loop or lose parses in silence.
*/

%!  reductions_end is semidet.
%   Succeeds if the rules cannot go on reducing a stack for ever.
reductions_end :-
    (   ( phrase_rule(Category, []) ; entry(Category, []) )
    ->  refuse(empty(Category))
    ;   phrase_rule(Category, [Part]),
        leads_to([Part], [], Category)
    ->  refuse(cycle(Category))
    ;   true
    ).

leads_to([Category|Pending], Seen, Target) :-
    (   Category == Target
    ->  true
    ;   memberchk(Category, Seen)
    ->  leads_to(Pending, Seen, Target)
    ;   findall(Part, phrase_rule(Category, [Part]), Next, Pending),
        leads_to(Next, [Category|Seen], Target)
    ).

%!  normal_form is semidet.
%   Succeeds if the grammar is in Chomsky normal form.
normal_form :-
    (   phrase_rule(Category, Parts), Parts \= [_, _]
    ->  refuse(not_normal(rule(Category, Parts)))
    ;   entry(Category, Words), Words \= [_]
    ->  refuse(not_normal(word(Category, Words)))
    ;   true
    ).
