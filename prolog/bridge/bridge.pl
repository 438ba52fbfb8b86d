:- module(ddep_bridge, []).
:- use_module(isolation).
:- isolate(ddep_bridge).
:- use_module(library(apply)).                  % loaded now, or the first search would wait for them
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../dependency/analyses').
:- set_prolog_flag(optimise, true).

/** <module> The predicates that Python calls through pyswip

Each search runs in a Prolog thread of its own, with its own tables. Python gives it credit for a number of answers,
and it pauses when it has found that many. Every call here returns at once or after a short wait, and answers are
sent as JSON text.
*/

:- dynamic search/3.                            % Name, Thread, Queue
:- thread_local loading/0, load_error/1.
:- multifile user:message_hook/3.

% A clause that does not load would only be printed, and the grammar would silently lack a rule.
user:message_hook(Message, Kind, _) :-
    loading,
    memberchk(Kind, [error, warning]),
    assertz(load_error(Message)).

%!  call_text(+Goal, -Text) is det.
%   Reads the string Goal as a goal and runs it. Text is the value of its variable `Text`, or "" if it has none.
call_text(Source, Text) :-
    term_string(Goal, Source, [variable_names(Variables), module(ddep_bridge)]),
    (   call(Goal)
    ->  true
    ;   throw(goal_failed(Goal))
    ),
    (   memberchk('Text'=Text, Variables)
    ->  true
    ;   Text = ""
    ).

%!  load_grammar(+Module, +Runtime, +Text) is det.
%   Loads the clauses in Text into Module. Runtime names the files, relative to prolog/, that the module imports.
load_grammar(Module, Runtime, Text) :-
    isolate(Module),
    module_property(ddep_bridge, file(Here)),
    forall(member(Name, Runtime),
           ( directory_file_path('..', Name, Path),
             absolute_file_name(Path, File, [relative_to(Here), extensions([pl]), access(read)]),
             use_module(Module:File)
           )),
    setup_call_cleanup(( open_string(Text, Stream), assertz(loading) ),
                       load_files(Module:Module, [stream(Stream), optimise(true)]),
                       ( close(Stream), retractall(loading) )),
    findall(Error, retract(load_error(Error)), Errors),
    (   Errors == []
    ->  true
    ;   throw(grammar_did_not_load(Errors))
    ).

%!  unload_grammar(+Module) is det.
%   Unloads the grammar and retracts the facts that searches have cached, because the module will be used again.
unload_grammar(Module) :-
    unload_file(Module),
    forall(( current_predicate(_, Module:Head),
             \+ predicate_property(Module:Head, imported_from(_)),
             predicate_property(Module:Head, dynamic)
           ),
           retractall(Module:Head)).

%!  open_search(+Name, +Goal, +Bytes) is det.
%   Starts a search, whose answers are the values of one more argument that is added to Goal. Bytes limits the size
%   of the stacks, and separately that of the tables.
open_search(Name, Goal, Bytes) :-
    message_queue_create(Queue),
    thread_create(produce(Goal, Queue, Bytes), Thread, [stack_limit(Bytes)]),
    assertz(search(Name, Thread, Queue)).

produce(Goal, Queue, Bytes) :-
    catch(( set_prolog_flag(table_space, Bytes),
            Credit = credit(1),
            forall(call(Goal, Answer), ( json_text(Answer, Text), thread_send_message(Queue, Text), spend_credit(Credit) )),
            thread_send_message(Queue, end("done"))
          ),
          Error,
          report(Error, Queue)).

% Most answers are a score and integers, which can be joined far faster than they can be written.
json_text(Answer, Text) :-
    (   Answer = [Score|Numbers],
        float(Score)
    ->  after_commas(Numbers, Parts),
        atomics_to_string(['[', Score|Parts], Text)
    ;   format(string(Text), "~w", [Answer])
    ).

after_commas([], [']']).
after_commas([Item|Items], [',', Item|Parts]) :-
    after_commas(Items, Parts).

spend_credit(Credit) :-
    arg(1, Credit, Left0),
    (   Left0 > 1
    ->  Left is Left0 - 1
    ;   thread_get_message(credit(Left)),
        Left > 0
    ->  true
    ;   throw(closed)
    ),
    nb_setarg(1, Credit, Left).

% The thread ends here, so this swallows no halt or abort. Python must hear of those too, or it would wait for ever.
report(Error, Queue) :-
    (   Error = error(resource_error(_), _)
    ->  Reason = "memory"
    ;   Error = ddep(Fault)
    ->  Reason = Fault
    ;   format(string(Reason), "~W", [Error, [max_depth(8)]])
    ),
    thread_send_message(Queue, end(Reason)).

%!  next_batch(+Name, +Credit, -Text) is det.
%   Lets the search find Credit more answers. Text is a JSON list of those that are ready, and after it, if
%   the search is over, a space and the reason.
next_batch(Name, Credit, Text) :-
    search(Name, Thread, Queue),
    (   Credit > 0
    ->  catch(thread_send_message(Thread, credit(Credit)), error(existence_error(_, _), _), true)
    ;   true
    ),
    (   thread_get_message(Queue, First, [timeout(0.02)])
    ->  message_queue_property(Queue, size(Size)),
        length(Others, Size),
        maplist(thread_get_message(Queue), Others),
        (   last([First|Others], end(Reason))
        ->  once(append(Answers, [_], [First|Others])),
            json_list(Answers, List),
            format(string(Text), "~w ~w", [List, Reason])
        ;   json_list([First|Others], Text)
        )
    ;   Text = "[]"
    ).

json_list([], "[]").
json_list([First|Others], Text) :-
    after_commas(Others, Parts),
    atomics_to_string(['[', First|Parts], Text).

%!  close_search(?Name) is det.
%   Ends the search. The signal stops it if it is running, and a credit of 0 stops it if it is waiting.
close_search(Name) :-
    forall(retract(search(Name, Thread, Queue)),
           ( catch(( thread_signal(Thread, throw(closed)), thread_send_message(Thread, credit(0)) ),
                   error(existence_error(_, _), _),
                   true),
             thread_join(Thread, _),
             message_queue_destroy(Queue)
           )).
