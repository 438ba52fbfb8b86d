:- module(ddep_importing, [program_statements/2]).

/** <module> The grammar inside a Prolog program, found by reading its terms. Nothing in it is ever called.
*/

%!  program_statements(+Text, -Statements) is det.
%   Each is Line-Statement, which is fact(Term), dcg(Head, Symbols), other(Name/Arity), unreadable(Column, Why),
%   or consulted(Name/Arity) for the facts that DCG rules look up.
%   A symbol is word(Word), phrase(Term), cut, or code.
program_statements(Text, Statements) :-
    setup_call_cleanup(open_string(Text, Stream), program_terms(Stream, Terms), close(Stream)),
    pairs_values(Terms, Clauses),
    findall(Line-Statement, ( member(Line-Term, Terms), statement(Term, Clauses, Statement) ), Own),
    findall(0-consulted(Name/Arity), consulted(Clauses, Name, Arity), Consulted),
    append(Own, Consulted, Statements).

consulted(Clauses, Name, Arity) :-
    member(clause(Term), Clauses),
    subsumes_term((_ --> _), Term),
    sub_term(Braces, Term),
    subsumes_term({_}, Braces),
    Braces = {Goals},
    is_lookup(Goals, Clauses),
    comma_list(Goals, List),
    member(Goal, List),
    functor(Goal, Name, Arity).

% Asking for the quasi quotations keeps the reader from calling their parsers.
program_terms(Stream, Terms) :-
    catch(read_term(Stream, Term, [module(ddep_imported), term_position(Position), quasi_quotations(_)]),
          error(syntax_error(Why), stream(_, Line, Column, _)),
          true),
    (   nonvar(Why)
    ->  Terms = [Line-unreadable(Column, Why)]
    ;   Term == end_of_file
    ->  Terms = []
    ;   stream_position_data(line_count, Position, Line),
        declare_operators(Term),
        Terms = [Line-clause(Term)|Rest],
        program_terms(Stream, Rest)
    ).

declare_operators(Term) :-
    forall(( subsumes_term((:- _), Term), sub_term(Part, Term), operator(Part, Priority, Type, Names) ),
           catch(op(Priority, Type, ddep_imported:Names), error(_, _), true)).

operator(Part, Priority, Type, Names) :-
    ground(Part),
    (   Part = op(Priority, Type, Names)
    ;   Part = library(Library),
        memberchk(Library, [clpfd, clpb, chr]),
        absolute_file_name(Part, File, [file_type(prolog), access(read), file_errors(fail)]),
        setup_call_cleanup(open(File, read, Stream), module_exports(Stream, Exports), close(Stream)),
        member(op(Priority, Type, Names), Exports)
    ).

module_exports(Stream, Exports) :-
    between(1, 3, _),
    read(Stream, (:- module(_, Exports))),
    !.

statement(unreadable(Column, Why), _, unreadable(Column, Why)).
statement(clause(Term), Clauses, Statement) :-
    callable(Term),
    (   Term = (Head --> Body)
    ->  Statement = dcg(Head, Symbols),
        phrase(symbols(Body, Clauses), Symbols)
    ;   ( Term = (:- _) ; Term = (?- _) )
    ->  Statement = other((:-)/1)
    ;   ( Term = (Head :- _) ; Term = (Head => _) )
    ->  functor(Head, Name, Arity, _),
        Statement = other(Name/Arity)
    ;   Statement = fact(Term)
    ).

% Each alternative of a body is one solution.
symbols(Body, Clauses) -->
    (   { var(Body) }
    ->  [code]
    ;   { Body = (First, Second) }
    ->  symbols(First, Clauses),
        symbols(Second, Clauses)
    ;   { Body = (First ; Second) ; Body = '|'(First, Second) }
    ->  ( symbols(First, Clauses) ; symbols(Second, Clauses) )
    ;   { is_list(Body) }
    ->  foldl(terminal, Body)
    ;   { Body == ! }
    ->  [cut]
    ;   { Body = {Goal}, is_lookup(Goal, Clauses) }
    ->  { looked_up(Goal, Clauses) }
    ;   { callable(Body), \+ memberchk(Body, [{_}, \+ _, (_ -> _), [_|_]]), \+ functor(Body, call, _) }
    ->  [phrase(Body)]
    ;   [code]
    ).

terminal(Word) -->
    [word(Word)].

% Goal only looks up facts of the file, as in `noun --> [W], { noun(W) }`. Such a rule is expanded once for each
% fact.
is_lookup(Goal, Clauses) :-
    callable(Goal),
    (   Goal = (First, Second)
    ->  is_lookup(First, Clauses),
        is_lookup(Second, Clauses)
    ;   Goal = member(_, List)
    ->  is_list(List)
    ;   Goal = (_ = _)
    ->  true
    ;   functor(Goal, Name, Arity),
        functor(Any, Name, Arity),
        \+ \+ memberchk(clause(Any), Clauses),
        \+ memberchk(clause((Any :- _)), Clauses)
    ).

looked_up(Goal, Clauses) :-
    (   Goal = (First, Second)
    ->  looked_up(First, Clauses),
        looked_up(Second, Clauses)
    ;   Goal = member(Element, List)
    ->  member(Element, List)
    ;   Goal = (Left = Right)
    ->  unify_with_occurs_check(Left, Right)
    ;   member(clause(Fact), Clauses),
        copy_term(Fact, Fresh),
        unify_with_occurs_check(Goal, Fresh)
    ).
