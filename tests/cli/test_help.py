import pkgutil
import re

import pytest

from declarative_dep import cli


@pytest.fixture
def groups(capsys):
    assert cli.run(["--help"]) == 0
    found = re.findall(r"^(\w.*):\n((?:  \w+ +[A-Z].*\n)+)", capsys.readouterr().out, re.MULTILINE)
    return {heading: [line.split()[0] for line in lines.splitlines()] for heading, lines in found}


def test_the_first_few_commands_are_on_top(groups):
    assert next(iter(groups.values())) == ["parse", "count", "explain", "repl"]


def test_commands_are_in_short_groups_by_who_needs_them(groups):
    assert "check" in groups["For writing a grammar"]
    assert "train" in groups["For training and scoring parsers"]
    assert max(map(len, groups.values())) <= 8


def test_every_command_is_listed_once(groups):
    modules = [one.name for one in pkgutil.iter_modules(cli.__path__)]
    commands = [name for name in modules if hasattr(pkgutil.resolve_name(f"{cli.__name__}.{name}"), "declare")]
    assert sorted(name for group in groups.values() for name in group) == sorted(n.rstrip("_") for n in commands)


def test_every_command_shows_its_options(groups, capsys):
    for name in (name for group in groups.values() for name in group):
        with pytest.raises(SystemExit) as stop:
            cli.run([name, "--help"])
        assert stop.value.code == 0
        assert capsys.readouterr().out.startswith(f"usage: ddep {name} ")


def test_best_is_pointed_to_the_option_of_parse(ddep):
    result = ddep("best", "waiter", "bring the meal")
    assert result.code == 2 and "parse --best 1" in result.err
