:- module(ddep_programs, []).
:- use_module(reading).
:- use_module(reach).
:- use_module(start).
:- use_module(purity).
:- use_module(survey).
:- autoload(guards).                            % a pure program never waits for library(sandbox) to load
:- autoload(derivations).
:- autoload(trees).
:- autoload(witness).
:- autoload(failures).
:- autoload(traces).
:- autoload(lint).

/** <module> The requests that Python makes about one program, in a process that holds no other
*/

:- dynamic start/2.                             % Nonterminal, How

largest_label(200).                             % parts of an argument in a tree; the result is always whole

%!  reply(+Request, -Reply) is nondet.
%   Reply is ok(Answer) for each answer to the request, or else a fault(What, Place).
reply(Request, Reply) :-
    catch(( call(Request, Answer), Reply = ok(Answer) ), Error, fault(Error, Reply)).

fault(Error, fault(What, Place)) :-
    ddep_toplevel:halt_if_unwinding(Error),
    (   Error = fault(Cause, Place) -> true ; Cause = raised(Error), Place = none ),
    (   Cause = raised(error(resource_error(_), _))
    ->  What = memory
    ;   Cause = raised(error(existence_error(procedure, Missing), _))
    ->  strip_module(Missing, _, Predicate),
        What = missing(Predicate)
    ;   Cause = raised(Raised)
    ->  (   Raised = error(Formal, _) -> Bare = error(Formal, _) ; Bare = Raised ),
        ddep_toplevel:message_text(Bare, Message),
        (   subsumes_term(error(_, in_goal(_)), Raised)
        ->  Raised = error(_, in_goal(Goal)),
            split_string(Message, "", "\n ", [Line]),
            format(string(Text), "~w, in the goal ~w", [Line, Goal])
        ;   Text = Message
        ),
        What = raised(Text)
    ;   What = Cause
    ).

load(File, Text, Options, StartText, true) :-
    read_program(File, Text, Options),
    (   catch(start_symbol(StartText, Start, How), error(syntax_error(_), _), fail)
    ->  assertz(start(Start, How)),
        explore(Start)
    ;   true
    ).

survey(Findings) :-
    find_rules,
    (   start(Start, How) -> Known = Start-How ; Known = none ),
    findall(Place-Finding, finding(Known, Place, Finding), Findings).

arities(Name, Counts) :-
    findall(Count, ( is_phrase(Name/Arity), Count is Arity - 2 ), All),
    sort(All, Counts).

vet(Trust, true) :-
    vet_program(Trust).

% What the program writes goes nowhere, and what it reads is empty.
install(Bytes, true) :-
    open_null_stream(Nowhere),
    set_prolog_IO(user_input, Nowhere, Nowhere),
    set_prolog_flag(stack_limit, Bytes),
    set_prolog_flag(table_space, Bytes),
    Total is 3 * Bytes + 2**28,                 % atoms are on neither stack nor table
    ignore(catch(( use_module(library(rlimit)), rlimit(data, _, Total) ), error(_, _), true)),
    install_program(Bytes),
    prepare_derivations.

% The user's own goals see the program's predicates and operators. Only parse/2 stays that of a compiled grammar.
offer(Trust, Bytes) :-
    vet_program(Trust),
    install_program(Bytes),
    add_import_module(user, program, start),
    (   current_predicate(grammar:parse/2)
    ->  set_module(compiled:base(system)),
        assertz(( compiled:parse(Words, Analysis) :- grammar:parse(Words, Analysis) )),
        add_import_module(user, compiled, start)
    ;   true
    ),
    forall(( current_op(Priority, Type, program_syntax:Name), \+ current_op(Priority, Type, user:Name) ),
           op(Priority, Type, user:Name)),
    forall(once(declared(quotes(Flag))), set_prolog_flag(user:double_quotes, Flag)).

analysis(Tokens, Forms, Result-Labels) :-
    distinct_analysis(early_derivation, Tokens, Forms, Start, Nodes),
    canonical(Start, Result),
    maplist(label, Nodes, Labels).

count(Tokens, Forms, Count) :-
    aggregate_all(count, distinct_analysis(derivation, Tokens, Forms, _, _), Listed),
    (   is_endless -> Count = endless ; Count = Listed ).

distinct_analysis(Search, Tokens, Forms, Start, Nodes) :-
    question(Tokens, Forms, Start, Lists),
    trie_new(Seen),
    (   member(Words, Lists),
        call(Search, Start, Words, Derivation),
        check_no_refusal,
        tree_nodes(Derivation, Words, Nodes),
        maplist(node_hash, Nodes, Hashes),
        variant_sha1(Hashes, Hash),
        trie_insert(Seen, Hash)
    ;   check_no_refusal,
        fail
    ).

node_hash(Node, Hash) :-
    copy_term(Node, Plain, _),
    (   acyclic_term(Plain) -> variant_sha1(Plain, Hash) ; canonical(Plain, Hash) ).

question(Tokens, Forms, Start, Lists) :-
    restore_program,
    start(Start, _),
    findall(Words, words(Tokens, Forms, Words), Lists).

label(Nonterminal-Shape, node(Name, Flats, Shape)) :-
    Nonterminal =.. [Name|Arguments],
    maplist(abridged, Arguments, Abridged),
    variables_numbered(Abridged, Numbered),
    maplist(flat, Numbered, Flats).

abridged(Argument, Abridged) :-
    largest_label(Most),
    (   acyclic_term(Argument),
        \+ call_nth(sub_term(_, Argument), Most)
    ->  Abridged = Argument
    ;   Abridged = '...'
    ).

furthest(Tokens, Forms, Reports) :-
    question(Tokens, Forms, Start, Lists),
    furthest_failures(Start, Lists, Reports).

culprit(Tokens, Forms, Report) :-
    question(Tokens, Forms, Start, Lists),
    sole_failure(Start, Lists, Report).

account(Tokens, Forms, Rows) :-
    question(Tokens, Forms, Start, Lists),
    once(( member(Words, Lists), early_derivation(Start, Words, Derivation) )),
    findall(row(Level, Text, Place), ( used_clause(Derivation, Level, Phrase, Place), term_text(Phrase, Text) ), Rows).

% The lines are asked for separately, so that those before an error are not lost.
traced(Tokens, Forms, Analyses, Most, Ending) :-
    question(Tokens, Forms, Start, Lists),
    run_traced(Start, Lists, Analyses, Most, Ending),
    check_no_refusal.

lines(Lines) :-
    trace_lines(Lines).

suspicions(Found) :-
    start(Start, _),
    findall(Place-Finding, suspicion(Start, Place, Finding), Found).

cyclic(Tokens, Forms, Inferences, Found) :-
    question(Tokens, Forms, Start, Lists),
    cyclic_clause(Start, Lists, Inferences, Found).

plain(Tokens, Forms, Most, Inferences, Results-Ending) :-
    question(Tokens, Forms, Start, Lists),
    plain_answers(Start, Lists, Most, Inferences, Results, Ending),
    check_no_refusal.

twice(Tokens, Forms, Result, Places) :-
    question(Tokens, Forms, Start, Lists),
    parting(Start, Lists, Result, Places).
