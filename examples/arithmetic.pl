% Sums and differences, grouped from the left and worked out as they are parsed.

s(Value) --> s(Left), [+], operand(Right), { Value is Left + Right }.
s(Value) --> s(Left), [-], operand(Right), { Value is Left - Right }.
s(Value) --> operand(Value).

operand(Value) --> [Value], { number(Value) }.
