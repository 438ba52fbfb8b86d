"""The page, driven in headless Chromium."""

import json
import shlex
import subprocess
from urllib.parse import unquote

import pytest

from declarative_dep import Grammar
from tests.helpers.picture_samples import CROSSING, HEBREW, MARKUP, WIDE, conllu

LONG = "bring the meal of the day to the table of the waiter"

# A click goes to whatever is drawn at that point of the screen, as a reader's would.
READER = """
const seen = [];
const visible = (selector) => [...document.querySelectorAll(selector)].filter((one) => one.checkVisibility());
const part = (label) => visible("[data-claim]").find((one) => one.ariaLabel.replace(/[\\u2068\\u2069]/g, "") === label);
function click(element, shiftKey = false) {
  const { x, y, width, height } = (element.querySelector("text") ?? element).getBoundingClientRect();
  const target = document.elementFromPoint(x + width / 2, y + height / 2);
  target.dispatchEvent(new MouseEvent("click", { bubbles: true, shiftKey }));
}
const press = (key) => document.activeElement.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
const read = (selector) => visible(selector).map((one) => one.textContent);
const look = (...selectors) => seen.push(selectors.flatMap(read));
"""


@pytest.fixture
def browse(ddep, tmp_path):
    """Runs a script on the page that a command writes, and gives what it saw."""

    def run(command, script):
        page = tmp_path / "page.html"
        report = f"try {{ {script} }} catch (error) {{ seen.push(error.stack) }}"
        report += "document.body.dataset.seen = encodeURIComponent(JSON.stringify(seen));"
        page.write_text(f"{ddep(*command, '--format', 'html').out}<script>{READER}{report}</script>")
        flags = ["--headless", "--no-sandbox", "--disable-background-networking", "--window-size=1600,1200"]
        browser = ["chromium", *flags, f"--user-data-dir={tmp_path / 'profile'}", "--dump-dom", page.as_uri()]
        dom = subprocess.run(browser, capture_output=True, text=True, timeout=120, check=True).stdout
        return json.loads(unquote(dom.split('data-seen="')[1].split('"')[0]))

    return run


def count(grammar, sentence, option):
    flag, query = shlex.split(option)
    assert flag == "--where"
    return Grammar.load(grammar).count(sentence, where=query)


def test_clicks_narrow_the_analyses_as_the_query_does(browse):
    start, kept, rejected, undone, by_mode = browse(
        ["parse", "waiter", LONG, "--best", 100, "--where", "head(4) = 3 or head(7) = 1."],
        """look("#position", "#query");
        while (!part("to (7) as loc of bring (1)") || !part("of (10) as mod of table (9)")) click(byId("next"));
        click(part("to (7) as loc of bring (1)")); look("#position", "#query");
        click(part("of (10) as mod of table (9)"), true); look("#position", "#query");
        click(byId("undo")); look("#position", "#query");
        click(byId("rejects")); click(part("of (10) as mod of table (9)")); look("#position", "#query");""",
    )
    counts = [count("waiter", LONG, query) for _, query in (start, kept, rejected)]
    assert [int(position.split()[2]) for position, _ in (start, kept, rejected)] == counts
    assert counts[0] > counts[1] > counts[2] > 0
    assert (undone, by_mode) == (kept, rejected)


def test_the_keyboard_does_it_all(browse, write):
    path = write("in.txt", "bring the meal to the table\nthe the\n")
    assert browse(
        ["parse", "waiter", "-i", path, "--best", 9],
        """look("figcaption", ".open text"); press("ArrowRight"); look("figcaption");
        part("to (4) as mod of meal (3)").focus(); press("x"); look("figcaption", "#position", ".open text");
        part("bring (1) as root of the root").focus(); press("x"); look("figcaption", "#position");
        press("u"); press("u"); part("to (4) as mod of meal (3)").focus(); press("Enter"); look("#query");
        press("n"); look("h1", ".notice", "#query"); press("p"); look("#position");""",
    ) == [
        ["Analysis 1, score 0", "loc"],
        ["Analysis 2, score -0.5"],
        ["Analysis 1, score 0", "1 of 1 left, out of 2"],
        ["None left, out of 2"],
        ["--where 'head(4) = 3 and label(4) = mod'"],
        ["the the", "no analysis"],
        ["1 of 1 left, out of 2"],
    ]


def test_each_choice_of_a_phrase_has_its_query(browse):
    sentence = "I bring soup of the waiter to the table of waiters"
    seen = browse(
        ["parse", "phrases", sentence],
        """for (let turn = 0; turn < 14; turn++, press("ArrowRight"))
          for (const open of visible(".open[data-claim]")) for (const shift of [false, true]) {
            click(open, shift); look("#position", "#query"); press("u");
          }""",
    )
    outcomes = {(int(position.split()[2]), query) for position, query in seen}
    assert len(outcomes) > 10
    assert all(count("phrases", sentence, query) == left < 14 for left, query in outcomes)


def test_it_says_when_no_query_can_tell_phrases_apart(browse, write):
    grammar = write("g.dg", 's --> s, s | "a".')
    script = 'click(visible(".open[data-claim]")[0]); look("#position", "#caveat");'
    ((position, caveat),) = browse(["parse", grammar, "a a a"], script)
    assert position == "1 of 1 left, out of 2" and caveat.startswith("No --where query")


def test_it_says_when_it_holds_only_some(ddep):
    def page(sentence):
        return ddep("parse", "waiter", sentence, "--format", "html", "--engine", "python").out

    whole, cut = page(LONG), page(LONG + " of the day" * 4)
    assert whole.count("<figure") == 14 and 'class="notice"' not in whole
    assert cut.count("<figure") == 500 and "; 500 shown" in cut


def test_user_text_stays_text(browse, write):
    grammar = write("g.dg", f"root -> _. _ -> _ as `{MARKUP}` right.")
    shown, (query,) = browse(
        ["parse", grammar, f"{MARKUP}x y z"],
        'look("h1", "b"); click(visible(".open[data-claim]")[0]); look("#query");',
    )
    assert shown == [f"{MARKUP}x y z"]
    assert count(grammar, f"{MARKUP}x y z", query) == 1


def test_no_texts_overlap_in_real_fonts(browse, write):
    script = """for (const _ of sentences) {
        const boxes = visible("svg text").map((text) => text.getBoundingClientRect());
        const meet = (a, b) => a !== b && a.left < b.right && b.left < a.right && Math.abs(a.top - b.top) < 5;
        seen.push([boxes.length, boxes.some((a) => boxes.some((b) => meet(a, b)))]); press("n");
    }"""
    path = write("t.conllu", conllu(CROSSING, HEBREW, WIDE))
    assert browse(["draw", path], script) == [[32, False], [12, False], [20, False]]
