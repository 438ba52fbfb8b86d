from declarative_dep import Grammar
from declarative_dep.drawing.terminal import draw_arcs


def test_a_projective_tree():
    assert str(Grammar.load("waiter").best("the waiter brought meal")[0]).splitlines() == [
        "    ┌> 1  the      det   det(2)",
        "  ┌>┴─ 2  waiter   noun  subject(3)",
        "─>┼─── 3  brought  verb  root(0)",
        "  └──> 4  meal     noun  object(3)",
    ]


def test_crossing_arcs_and_wide_characters():
    assert draw_arcs(["猫", "b", "c"], [None] * 3, [3, 0, 2], ["x"] * 3).splitlines() == [
        "    ┌> 1  猫  _  x(3)",
        "─>┬─│─ 2  b   _  x(0)",
        "  └>┴─ 3  c   _  x(2)",
    ]
