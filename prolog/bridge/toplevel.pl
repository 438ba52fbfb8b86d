:- module(ddep_toplevel, []).
:- use_module(isolation).
:- isolate(ddep_toplevel).

/** <module> A Prolog process for the user's own goals and programs

Requests arrive as terms on standard input. A reply is one line of standard output that begins with the character
30; all else there is what the user's program wrote. A reply holds a term in postfix order, as a JSON list of
[Kind, Arity, Codes].
*/

:- dynamic loading/0, load_message/2.
:- multifile user:message_hook/3.

user:message_hook(Term, Kind, Lines) :-
    loading,
    memberchk(Kind, [error, warning]),
    with_output_to(string(Text), print_message_lines(current_output, '', Lines)),
    (   Term \= error(syntax_error(_), _),
        source_location(File, Line)
    ->  format(string(Placed), "~w:~w: ~w", [File, Line, Text])
    ;   Placed = Text
    ),
    assertz(load_message(Kind, Placed)).

serve :-
    stream_property(Requests, alias(user_input)),
    stream_property(Replies, alias(user_output)),
    forall(member(Stream, [Requests, Replies]), set_stream(Stream, encoding(utf8))),
    set_stream(Replies, alias(ddep_replies)),
    set_prolog_flag(encoding, utf8),
    prompt(_, ''),
    open_string("", Nothing),
    set_prolog_IO(Nothing, Replies, Replies),
    message_queue_create(_, [alias(ddep_requests)]),
    thread_create(listen(Requests), _, [detached(true)]),
    repeat,
    thread_get_message(ddep_requests, goal(Text)),
    catch(solve(Text), Error, ( halt_if_unwinding(Error), message_text(Error, Message), reply(error(Message)) )),
    fail.

% abort/0 raises an exception, and from SWI-Prolog 9.3.13 on so does halt/1. Neither is an error to report and
% recover from, because Prolog raises it again after the handler.
halt_if_unwinding(Exception) :-
    (   ( Exception = unwind(_) ; Exception == '$aborted' )
    ->  halt
    ;   true
    ).

% Reads requests in a thread of its own, so that the process halts with Python even while a goal is looping.
listen(Requests) :-
    read_term(Requests, Request, [module(ddep_toplevel)]),
    (   Request == end_of_file
    ->  halt
    ;   thread_send_message(ddep_requests, Request),
        listen(Requests)
    ).

solve(Text) :-
    term_string(Goal, Text, [variable_names(All), module(user)]),
    exclude(is_hidden, All, Bindings),
    (   call_cleanup(user:Goal, IsLast = true),
        copy_term(Bindings, Plain, _),
        maplist(printed(Plain), Plain, Printed),
        reply(solution(Plain, Printed, IsLast)),
        (   IsLast == true
        ->  true
        ;   thread_get_message(ddep_requests, Request),
            Request == stop
        )
    ->  true
    ;   reply(none)
    ).

is_hidden(Name=_) :-
    sub_atom(Name, 0, _, _, '_').

printed(Bindings, Name=Value, Text) :-
    reverse(Bindings, FirstNameLast),
    format(string(Text), "~w = ~W",
           [Name, Value, [quoted(true), spacing(next_argument), priority(699), variable_names(FirstNameLast)]]).

%!  message_text(+Error, -Text) is det.
message_text(Error, Text) :-
    (   Error = error(resource_error(_), _)
    ->  Text = "it ran out of memory"
    ;   Error = error(existence_error(procedure, Name), _)
    ->  format(string(Text), "there is no predicate ~q", [Name])
    ;   subsumes_term(fault(unsafe(_), at(_, _)), Error)
    ->  Error = fault(unsafe(Goal), at(File, Line)),
        format(string(Text), "the sandbox does not allow the goal ~w at ~w:~w (see --trust)", [Goal, File, Line])
    ;   Error = error(_, _)
    ->  phrase(prolog:translate_message(Error), Lines),
        with_output_to(string(Text), print_message_lines(current_output, '', Lines))
    ;   format(string(Text), "uncaught exception ~W", [Error, [quoted(true), max_depth(8)]])
    ).

reply(Term) :-
    (   acyclic_term(Term)
    ->  copy_term(Term, Copy, _),
        term_variables(Copy, Variables),
        foldl(number_variable, Variables, 0, _),
        phrase(postfix(Copy), Tokens),
        format(ddep_replies, "\x1e\~w~n", [Tokens]),
        flush_output(ddep_replies)
    ;   throw(error(type_error(finite_term, cyclic_term), _))
    ).

% Variables are numbered, because the name that Prolog prints for one can change during garbage collection.
number_variable(Variable, Number, Next) :-
    put_attr(Variable, ddep_toplevel, Number),
    Next is Number + 1.

postfix(Term) -->
    (   { get_attr(Term, ddep_toplevel, Number) }
    ->  token(0, [], Number)
    ;   { is_list(Term) }
    ->  token(1, Term, '')
    ;   { compound(Term) }
    ->  { compound_name_arguments(Term, Name, Arguments) },
        token(2, Arguments, Name)
    ;   { integer(Term) }
    ->  token(3, [], Term)
    ;   { float(Term) }
    ->  token(4, [], Term)
    ;   token(5, [], Term)
    ).

token(Kind, Parts, Name) -->
    foldl(postfix, Parts),
    { length(Parts, Arity), format(codes(Codes), "~w", [Name]) },
    [[Kind, Arity, Codes]].

%!  load_compiled(+Text) is det.
%   Loads the grammar into a module of its own. The module `user` inherits from it every predicate that it does not
%   define.
load_compiled(Text) :-
    set_module(grammar:base(system)),
    load_text(grammar:grammar, Text),
    add_import_module(user, grammar, start).

load_text(Name, Text) :-
    setup_call_cleanup(open_string(Text, Stream), load_files(Name, [stream(Stream)]), close(Stream)).

%!  load_program(+File, -Messages) is det.
load_program(File, Messages) :-
    setup_call_cleanup(assertz(loading), load_files(user:File, []), retractall(loading)),
    findall(Kind-Text, retract(load_message(Kind, Text)), Messages).

%!  offer_facts(+Facts) is det.
%   Adds Facts to `user`, except for predicates that already have clauses there. drule/3 does not say on which side
%   a dependent stands, so it is added only if the program calls it and never calls drule/4.
offer_facts(Facts) :-
    findall(Head, ( member(Head, [drule(_, _, _), drule(_, _, _, _), rule(_, _), word(_, _)]), is_wanted(Head) ), Heads),
    with_output_to(string(Text), forall(( member(Head, Heads), member(Head, Facts) ), portray_clause(Head))),
    load_text(user:facts, Text).

is_wanted(Head) :-
    \+ is_defined(Head),
    \+ ( Head = drule(_, _, _), ( is_called(drule(_, _, _, _)) ; \+ is_called(Head) ) ).

is_called(Goal) :-
    source_file(Module:Head, File),
    \+ module_property(ddep_toplevel, file(File)),
    module_property(Module, class(user)),
    catch(clause(Module:Head, Body), error(_, _), fail),
    sub_term(Part, Body),
    subsumes_term(Goal, Part).

is_defined(Fact) :-
    \+ predicate_property(user:Fact, built_in),
    predicate_property(user:Fact, number_of_clauses(Count)),
    Count > 0.

%!  bounded(:Goal, ?Result, +Most, +Inferences, -Results, -Ending) is det.
%   Results has the Result of each of the first Most solutions of Goal. Ending says why it stopped: done, more,
%   unending or error(Text).
bounded(Goal, Result, Most, Inferences, Results, Ending) :-
    Found = found([]),
    catch(call_with_inference_limit(forall(limit(Most, user:Goal), keep(Found, Result)), Inferences, Outcome),
          Error,
          halt_if_unwinding(Error)),
    arg(1, Found, Reversed),
    reverse(Reversed, Results),
    (   ( Outcome == inference_limit_exceeded ; subsumes_term(error(resource_error(_), _), Error) )
    ->  Ending = unending
    ;   nonvar(Error)
    ->  message_text(Error, Text),
        Ending = error(Text)
    ;   length(Results, Most)
    ->  Ending = more
    ;   Ending = done
    ).

keep(Found, Result) :-
    arg(1, Found, Earlier),
    nb_setarg(1, Found, [Result]),
    arg(1, Found, Cell),
    nb_linkarg(2, Cell, Earlier).
