:- module(ddep_survey, [finding/3, flat/2, canonical/2, variables_numbered/2]).
:- use_module(reading).
:- use_module(steps).
:- use_module(reach).
:- use_module(start).
:- use_module(purity).

/** <module> What Python needs to know of a program, in order to make rules of it or to run it
*/

%!  finding(+Start, -Place, -Finding) is nondet.
%   Start is none, or Nonterminal-How.
finding(Start-How, none, start(Text, Flat, How, Tokens)) :-
    canonical(Start, Text),
    variables_numbered(Start, Numbered),
    flat(Numbered, Flat),
    guessed_tokens(Tokens).
finding(Start-first, none, top(Name, Count)) :-
    top_above(Start, Name/Arity),
    Count is Arity - 2.
finding(none, none, phrase(Name, Count)) :-
    distinct(Name/Arity, is_phrase(Name/Arity)),
    Count is Arity - 2.
finding(_, none, file(Path)) :-
    declared(file(Path)).
finding(_, Place, missing_file(Name)) :-
    missing_file(Name, Place).
finding(_, none, reached(Name, Arity)) :-
    reached(Name/Arity).
finding(_, Place, unreadable(Column, Why, Text)) :-
    unreadable(Place, Column, Why, Text).
finding(_, Place, Finding) :-
    directive(Directive, Place),
    (   preparation(_, Place)
    ->  Finding = impure("a directive that stores facts")
    ;   Directive = if(_)
    ->  Finding = unsupported("conditional compilation")
    ;   Finding = directive
    ).
finding(_, Place, unsupported(Name)) :-
    member(Head, [term_expansion(_, _), goal_expansion(_, _)]),
    once(program_clause(Head, _, Place, _)),
    functor(Head, Name, _).
finding(_, at(File, Line), redefined(Name, Arity)) :-
    \+ declared(joined_files),
    reached(Name/Arity),
    indicator(Head, Name/Arity),
    findall(Place, program_clause(Head, _, Place, _), [at(First, _)|Places]),
    once(( member(at(File, Line), Places), File \== First )).
finding(_, Place, fact(Head)) :-
    program_clause(Head, Body, Place, plain),
    is_book_fact(Head, Body).
finding(_, Place, other(Name, Arity)) :-
    distinct(Name/Arity,
             ( program_clause(Head, Body, Place, plain), \+ is_book_fact(Head, Body), indicator(Head, Name/Arity) )).
finding(_, Place, Finding) :-
    impurity(Name/Arity, Why, Place),
    (   parses(Name/Arity) -> Finding = impure(Why) ; Finding = unconverted(Name, Arity) ).
finding(_, Place, undefined(Name, Arity)) :-
    undefined(Name/Arity, Place).
finding(_, none, quoted_numeral(Atom, Also)) :-
    quoted_numeral(Atom, Number),
    (   constant(Number) -> Also = number ; Also = none ).
finding(_, none, word(Word)) :-
    once(( \+ is_pure_program ; quoted_numeral(_, _) )),     % which may yet keep it out of the charts
    constant(Word),
    Word \== [].
finding(_, Place, rule(Flats)) :-
    pure_rule(Nonterminal, Symbols, Place),
    variables_numbered([phrase(Nonterminal)|Symbols], Numbered),
    maplist(flat, Numbered, Flats).

is_book_fact(Head, Body) :-
    Body == true,
    compound(Head),
    compound_name_arity(Head, Name, _),
    memberchk(Name, [drule, rule, word]).

is_pure_program :-
    \+ preparation(_, _),
    \+ ( impurity(Predicate, _, _), parses(Predicate) ).

%!  variables_numbered(+Term, -Copy) is det.
%   Each variable of Copy carries its number, for flat/2.
variables_numbered(Term, Copy) :-
    copy_term(Term, Copy, _),
    term_variables(Copy, Variables),
    foldl(number_variable, Variables, 0, _).

number_variable(Variable, Number, Next) :-
    put_attr(Variable, ddep_survey, Number),
    Next is Number + 1.

%!  flat(+Term, -Parts) is det.
%   Parts has each functor before its arguments. An atom is itself, a variable its number, and all else
%   functor(Name, Arity, Kind).
flat(Term, Parts) :-
    phrase(parts(Term), Parts).

parts(Term) -->
    (   { get_attr(Term, ddep_survey, Number) }
    ->  [Number]
    ;   { Term == [] }
    ->  [functor("[]", 0, nil)]
    ;   { atom(Term) }
    ->  [Term]
    ;   { compound(Term) }
    ->  { compound_name_arguments(Term, Name, Arguments), length(Arguments, Arity) },
        [functor(Name, Arity, compound)],
        foldl(parts, Arguments)
    ;   { number(Term) -> Kind = number ; Kind = string },
        { format(string(Text), "~w", [Term]) },
        [functor(Text, 0, Kind)]
    ).

% Left to itself, write_canonical/1 names the cycles of a term by their addresses.
canonical(Term, Text) :-
    copy_term(Term, Plain, _),
    (   acyclic_term(Plain) -> Finite = Plain ; term_factorized(Plain, Skeleton, Cycles), Finite = @(Skeleton, Cycles) ),
    with_output_to(string(Text), write_canonical(Finite)).
