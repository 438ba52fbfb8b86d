:- module(ddep_reading,
          [ read_program/3, program_clause/4, directive/2, declared/1, unreadable/4, text_terminal/1,
            missing_file/2, singletons/2, defined/1, indicator/2, term_text/2, program_term/2
          ]).

/** <module> The clauses of a user's program, each with its place

Nothing of the program is called here. Directives that only declare are obeyed, and the others are kept. A place is
at(File, Line), and a predicate is named by Name/Arity. Operators and libraries go into the module `program_syntax`.
*/

:- dynamic
    program_clause/4,                           % Head, Body, Place, and dcg or plain
    directive/2,                                % Goal, Place
    declared/1,                                 % dynamic(P), table(P, Spec), library(Module), quotes(Flag), file(Path),
                                                % or joined_files if a predicate may have clauses in several files
    unreadable/4,                               % Place, Column, Why, Text
    missing_file/2,                             % its name as the program gives it, Place
    singletons/2,                               % Place, and the names of the variables that stand once in its clause
    text_terminal/1.                            % a predicate with a terminal in double quotes

%!  read_program(+File, +Text, +Options) is det.
%   Options has `chars` if terminals in double quotes stand for characters, and `trust` if any library may be loaded.
read_program(File, Text, Options) :-
    set_module(program_syntax:base(system)),
    absolute_file_name(File, Path),
    assertz(declared(file(Path))),
    setup_call_cleanup(open_string(Text, Stream), read_terms(Stream, File, Text, Options), close(Stream)).

% Asking for the quasi quotations keeps the reader from calling their parsers.
read_terms(Stream, File, Text, Options) :-
    repeat,
    character_count(Stream, From),
    quotes(Flag),
    catch(read_term(Stream, Term, [ module(program_syntax), double_quotes(Flag), term_position(Position),
                                    singletons(Once), quasi_quotations(_) ]),
          error(syntax_error(Why), stream(_, Line, Column, _)),
          true),
    (   Term == end_of_file
    ->  !
    ;   (   nonvar(Why)
        ->  true
        ;   stream_position_data(line_count, Position, Line),
            Column = 0,
            note_singletons(Once, at(File, Line)),
            catch(take(Term, at(File, Line), Options), error(Why, _), true)
        ),
        nonvar(Why),
        character_count(Stream, To),
        Length is To - From,
        sub_string(Text, From, Length, _, Skipped),
        assertz(unreadable(at(File, Line), Column, Why, Skipped)),
        fail
    ).

note_singletons(Bindings, Place) :-
    findall(Name, ( member(Name = _, Bindings), \+ sub_atom(Name, 0, _, _, '_') ), Names),
    (   Names == [] -> true ; assertz(singletons(Place, Names)) ).

quotes(Flag) :-
    (   declared(quotes(Latest))
    ->  Flag = Latest
    ;   Flag = string
    ).

take(Term, Place, Options) :-
    must_be(callable, Term),
    (   ( Term = (:- Goals) ; Term = (?- Goals) )
    ->  must_be(callable, Goals),
        once(comma_list(Goals, List)),
        (   forall(member(Goal, List), catch(( nonvar(Goal), declare(Goal, Place, Options) ), error(_, _), fail))
        ->  true
        ;   assertz(directive(Goals, Place))
        )
    ;   Term = (Left --> Right)
    ->  spelt(Right, Options, Spelt, HasText),
        dcg_translate_rule((Left --> Spelt), (Head :- Body)),
        add_clause(Head, Body, Place, dcg),
        (   HasText == true
        ->  indicator(Head, Predicate),
            assertz(text_terminal(Predicate))
        ;   true
        )
    ;   Term = (Head :- Body)
    ->  add_clause(Head, Body, Place, plain)
    ;   add_clause(Term, true, Place, plain)
    ).

% Prolog turns a terminal in double quotes into codes, which no sentence of characters would match.
spelt(Body, Options, Spelt, HasText) :-
    (   string(Body)
    ->  HasText = true,
        (   memberchk(chars, Options) -> string_chars(Body, Spelt) ; Spelt = Body )
    ;   compound(Body),
        compound_name_arguments(Body, Name, Parts),
        memberchk(Name, [',', ;, '|', ->, *->, \+])
    ->  spelt_parts(Parts, Options, SpeltParts, HasText),
        Spelt =.. [Name|SpeltParts]
    ;   Spelt = Body
    ).

spelt_parts([], _, [], _).
spelt_parts([Part|Parts], Options, [Spelt|Rest], HasText) :-
    spelt(Part, Options, Spelt, HasText),
    spelt_parts(Parts, Options, Rest, HasText).

add_clause(Qualified, Body, Place, Kind) :-
    strip_module(Qualified, _, Head),
    must_be(callable, Head),
    indicator(Head, Predicate),
    (   Predicate == (=>)/2
    ->  throw(error(rules_with_a_double_arrow_are_not_supported, _))
    ;   memberchk(Predicate, [(',')/2, (;)/2, (->)/2, '[|]'/2])
    ->  throw(error(this_is_no_clause, _))
    ;   Kind == plain,
        current_predicate(system:Predicate),
        predicate_property(system:Head, iso)
    ->  throw(error(built_in(Predicate), _))
    ;   nonvar(Body),
        once(comma_list(Body, Goals)),
        member(Goal, Goals),
        nonvar(Goal),
        \+ callable(Goal)
    ->  throw(error(a_number_or_string_is_no_goal, _))
    ;   assertz(program_clause(Head, Body, Place, Kind))
    ).

%!  declare(+Directive, +Place, +Options) is semidet.
%   Obeys a directive that only declares something, and fails for any other.
declare(op(Priority, Type, Names), _, _) :-
    \+ ( sub_term(Part, Names), subsumes_term(_:_, Part) ),
    op(Priority, Type, program_syntax:Names).
declare(module(_, Exports), Place, Options) :-
    forall(member(op(Priority, Type, Names), Exports), declare(op(Priority, Type, Names), Place, Options)).
declare(set_prolog_flag(double_quotes, Flag), _, _) :-
    must_be(oneof([codes, chars, atom, string]), Flag),
    asserta(declared(quotes(Flag))).
declare(dynamic(Specs), _, _) :-
    forall(specified(Specs, _, Predicate), assertz(declared(dynamic(Predicate)))).
declare(table(Specs), _, _) :-
    forall(specified(Specs, Spec, Predicate), assertz(declared(table(Predicate, Spec)))).
declare(multifile(_), _, _) :-
    assertz(declared(joined_files)).
declare(Directive, _, _) :-
    indicator(Directive, Predicate),
    memberchk(Predicate, [(discontiguous)/1, (meta_predicate)/1, style_check/1, encoding/1]).
declare(Directive, Place, Options) :-
    loads(Directive, Sources),
    ground(Sources),
    (   Directive = include(_) -> assertz(declared(joined_files)) ; true ),
    flatten([Sources], List),
    forall(member(Source, List), load(Source, Place, Options)).

loads([First|Rest], [First|Rest]).
loads(consult(Sources), Sources).
loads(include(Sources), Sources).
loads(ensure_loaded(Sources), Sources).
loads(use_module(Sources), Sources).
loads(use_module(Sources, _), Sources).

load(library(Name), _, Options) :-
    !,
    (   memberchk(trust, Options) -> true ; safe_library(Name) ),
    absolute_file_name(library(Name), Path, [file_type(prolog), access(read)]),
    use_module(program_syntax:Path),
    forall(module_property(Module, file(Path)), assertz(declared(library(Module)))).
load(Source, Place, Options) :-
    Place = at(Including, _),
    file_directory_name(Including, Folder),
    (   absolute_file_name(Source, Path, [relative_to(Folder), file_type(prolog), access(read), file_errors(fail)])
    ->  load_path(Path, Options)
    ;   term_text(Source, Text),
        assertz(missing_file(Text, Place))
    ).

load_path(Path, Options) :-
    file_name_extension(_, Extension, Path),
    memberchk(Extension, [pl, pro, prolog, dcg]),
    (   declared(file(Path))
    ->  true
    ;   read_file_to_string(Path, Text, [encoding(utf8)]),
        read_program(Path, Text, Options)
    ).

% Loading one of these does nothing but define predicates, each of which must still pass the sandbox.
safe_library(Name) :-
    memberchk(Name, [ aggregate, apply, assoc, charsio, clpfd, clp/clpfd, ctypes, dcg/basics, dcg/high_order, debug,
                      dif, error, gensym, lists, occurs, option, ordsets, pairs, pio, pure_input, random, rbtrees,
                      readutil, solution_sequences, strings, tabling, terms, ugraphs, varnumbers, when, yall ]).

specified(Specs, Spec, Predicate) :-
    must_be(nonvar, Specs),
    (   is_list(Specs)
    ->  member(One, Specs),
        specified(One, Spec, Predicate)
    ;   Specs = (First, Rest)
    ->  specified([First, Rest], Spec, Predicate)
    ;   Specs = Name//Count
    ->  Arity is Count + 2,
        specified(Name/Arity, Spec, Predicate)
    ;   Specs = Name/Arity
    ->  must_be(atom, Name),
        must_be(nonneg, Arity),
        Spec = Specs,
        Predicate = Specs
    ;   Specs \= _:_,
        Specs \= (_ as _)
    ->  Spec = Specs,
        indicator(Specs, Predicate)
    ;   domain_error(predicate, Specs)
    ).

%!  indicator(?Goal, ?Predicate) is det.
indicator(Goal, Name/Arity) :-
    (   var(Goal) -> functor(Goal, Name, Arity) ; functor(Goal, Name, Arity, _) ).

%!  defined(+Predicate) is semidet.
defined(Predicate) :-
    indicator(Head, Predicate),
    once(( program_clause(Head, _, _, _) ; declared(dynamic(Predicate)) )).

%!  program_term(+Text, -Term) is det.
%   Reads a term with the program's operators.
program_term(Text, Term) :-
    quotes(Flag),
    term_string(Term, Text, [module(program_syntax), double_quotes(Flag), quasi_quotations(_)]).

%!  term_text(+Term, -Text) is det.
%   Writes a term for a message, with the program's operators.
term_text(Term, Text) :-
    copy_term(Term, Copy, _),
    (   acyclic_term(Copy) -> numbervars(Copy, 0, _, [singletons(true)]) ; true ),
    format(string(Text), "~W", [Copy, [ module(program_syntax), quoted(true), numbervars(true), max_depth(12),
                                        spacing(next_argument) ]]).
