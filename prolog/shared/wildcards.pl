:- module(ddep_wildcards, [fits_pattern/2, pattern_strength/2]).

/** <module> The patterns of `like`, which have `*`, `?` and `[...]` as in a shell

wildcard_match/2 would not do, since it also gives a meaning to braces and backslashes.
*/

%!  fits_pattern(+Text, +Pattern) is semidet.
fits_pattern(Text, Pattern) :-
    pattern_pieces(Pattern, [First|Others]),
    atom_codes(Text, Codes),
    piece_codes(First, Codes, Rest),
    later_pieces(Others, Rest).

%!  pattern_strength(+Pattern, -Strength) is det.
%   Strength is the number of its characters other than `*`. A set in brackets is one character.
pattern_strength(Pattern, Strength) :-
    pattern_pieces(Pattern, Pieces),
    append(Pieces, Tests),
    length(Tests, Strength).

% A star stands before each piece. The last piece ends the text, and any other is best placed as early as it fits.
later_pieces([], []).
later_pieces([Piece|Pieces], Codes) :-
    append(_, Later, Codes),
    piece_codes(Piece, Later, Rest),
    ( Pieces == [] -> Rest == [] ; true ),
    !,
    later_pieces(Pieces, Rest).

piece_codes([], Codes, Codes).
piece_codes([Wanted-Ranges|Tests], [Code|Codes], Rest) :-
    (   member(Low-High, Ranges),
        between(Low, High, Code)
    ->  Wanted == among
    ;   Wanted == except
    ),
    piece_codes(Tests, Codes, Rest).

% The pieces lie between the stars. Each has a test for each character: among-Ranges or except-Ranges.
pattern_pieces(Pattern, Pieces) :-
    atom_codes(Pattern, Codes),
    once(phrase(starred_pieces(Pieces), Codes)).

starred_pieces([[]|Pieces]) --> "*", !, starred_pieces(Pieces).
starred_pieces([[Test|Tests]|Pieces]) --> character_test(Test), !, starred_pieces([Tests|Pieces]).
starred_pieces([[]]) --> [].

character_test(except-[]) --> "?".
character_test(Wanted-[Range|Ranges]) -->
    "[",
    ( ( "!" ; "^" ) -> { Wanted = except } ; { Wanted = among } ),
    character_range(Range),
    character_ranges(Ranges).
character_test(among-[Code-Code]) --> [Code].

character_ranges([]) --> "]", !.
character_ranges([Range|Ranges]) --> character_range(Range), character_ranges(Ranges).

character_range(Low-High) --> [Low], "-", \+ "]", [High], !.
character_range(Code-Code) --> [Code].
