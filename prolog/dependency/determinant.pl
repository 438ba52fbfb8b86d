:- module(ddep_determinant, [absolute_determinant/2]).
:- set_prolog_flag(optimise, true).

/** <module> Determinants of integer matrices, by elimination without fractions
*/

%!  absolute_determinant(+Rows, -Determinant) is det.
absolute_determinant(Rows, Determinant) :-
    eliminate(Rows, 1, Signed),
    Determinant is abs(Signed).

eliminate([], Determinant, Determinant).
eliminate([Row|Rows], Divisor, Determinant) :-
    (   select([Pivot|PivotRow], [Row|Rows], Others),
        Pivot =\= 0
    ->  maplist(reduced_row(Divisor, Pivot, PivotRow), Others, Smaller),
        eliminate(Smaller, Pivot, Determinant)
    ;   Determinant = 0
    ).

reduced_row(Divisor, Pivot, PivotRow, [First|Cells], Reduced) :-
    maplist(reduced_cell(Divisor, Pivot, First), PivotRow, Cells, Reduced).

reduced_cell(Divisor, Pivot, First, Above, Cell, Reduced) :-
    Reduced is (Cell * Pivot - First * Above) // Divisor.
