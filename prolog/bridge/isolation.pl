:- module(ddep_isolation, [isolate/1]).
:- set_module(base(system)).

/** <module> Keeping our modules apart from the program that shares Prolog with them

A module normally inherits syntax flags, operators and predicates from `user`, where another program may have changed
what a string is, or defined a member/2 of its own. Each module named ddep_... that is loaded after this one
is isolated.
*/

:- multifile system:term_expansion/2.
:- dynamic system:term_expansion/2.

%!  isolate(+Module) is det.
%   Module inherits from `system` alone, and has the default syntax. The calling thread, and the threads that it goes
%   on to create, get the default unification and arithmetic.
isolate(Module) :-
    set_module(Module:base(system)),
    forall(default_flag(Flag, Value), set_prolog_flag(Module:Flag, Value)).

default_flag(double_quotes, string).
default_flag(back_quotes, codes).
default_flag(character_escapes, true).
default_flag(var_prefix, false).
default_flag(rational_syntax, compatibility).
default_flag(unknown, error).
default_flag(iso, false).
default_flag(occurs_check, false).
default_flag(prefer_rationals, false).
default_flag(float_overflow, error).
default_flag(float_zero_div, error).
default_flag(float_undefined, error).
default_flag(autoload, true).

system:term_expansion((:- module(Module, Exports)),
                      [(:- module(Module, Exports)), (:- ddep_isolation:isolate(Module))]) :-
    sub_atom(Module, 0, _, _, ddep_).
