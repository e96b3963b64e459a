"""The README and the manual, held against the product: commands, output, links and the names of controls."""

import ast
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from crossdock.cli import command_parser

ROOT = Path(__file__).parents[1]
PAGES = [*ROOT.glob("*.md"), *sorted(ROOT.glob("docs/*.md"))]
# These run for minutes or until stopped, so only their flags are checked.
LONG_RUNNING = ("dashboard", "benchmark")
# Their bold type is for the words of the screens, and for nothing else.
SCREEN_PAGES = ("tutorial", "guide", "today", "replan", "review")


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.S | re.M)


def commands_in(block):
    lines = block.replace("\\\n", " ").splitlines()
    return [shlex.split(line, comments=True)[1:] for line in lines if line.startswith("crossdock ")]


def examples(page):
    """Each block's commands, with the output that the page shows for them. Commands in running text come last."""
    text = page.read_text(encoding="utf-8")
    fenced = re.findall(r"^```sh\n(.*?)^```(?:\n\n```output\n(.*?)^```)?", text, re.S | re.M)
    inline = re.findall(r"`(crossdock (?:solve sample_data|benchmark)[^`]*)`", text)
    found = [(commands_in(block), output) for block, output in (*fenced, *((line, "") for line in inline))]
    return [(commands, output) for commands, output in found if commands]


def as_pattern(output):
    """A line of three dots stands for any lines."""
    lines = output.splitlines(keepends=True)
    return "".join(r"(?:.*\n)*" if line == "...\n" else re.escape(line) for line in lines)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def product_texts():
    """The templates, and each string of the source that is not a docstring."""
    for template in ROOT.glob("crossdock/**/*.html"):
        yield template.read_text(encoding="utf-8")
    for source in (*ROOT.glob("crossdock/**/*.py"), *ROOT.glob("pages/*.py")):
        nodes = list(ast.walk(ast.parse(source.read_text(encoding="utf-8"))))
        docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
        for node in nodes:
            if isinstance(node, ast.Constant) and isinstance(node.value, str) and node not in docstrings:
                yield node.value


def python(folder, *arguments):
    done = subprocess.run([sys.executable, *arguments], cwd=folder, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, f"{arguments}\n{done.stderr}"
    return done.stdout


@pytest.fixture
def checkout(tmp_path):
    shutil.copytree(ROOT / "sample_data", tmp_path / "sample_data")
    return tmp_path


def pages_with(find):
    return pytest.mark.parametrize("page", [page for page in PAGES if find(page)], ids=lambda page: page.name)


@pages_with(examples)
def test_the_commands_run_in_the_order_given_and_print_what_is_shown(page, checkout):
    for commands, output in examples(page):
        printed = ""
        for arguments in commands:
            if arguments[0] in LONG_RUNNING:
                assert command_parser().parse_args(arguments).command
            else:
                printed += python(checkout, "-X", "utf8", "-m", "crossdock", *arguments)
        if output:
            assert re.fullmatch(as_pattern(output), printed.rstrip() + "\n"), (
                f"{commands} printed:\n{printed}"
            )


@pages_with(lambda page: any("import" in block for block in blocks(page, "python")))
def test_the_examples_print_what_their_comments_say(page, checkout):
    for example in (block for block in blocks(page, "python") if "import" in block):
        printed = python(checkout, "-X", "utf8", "-c", example).splitlines()
        promised = re.findall(r"^print\(.*\)  # (.*)$", example, re.M)
        assert [line for line in printed if line in promised] == promised


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_make_targets_exist(page):
    text = page.read_text(encoding="utf-8")
    targets = re.findall(r"^([a-z]+):", (ROOT / "Makefile").read_text(encoding="utf-8"), re.M)
    assert set(re.findall(r"(?:^|`)make ([a-z]+)(?=`| +#|$)", text, re.M)) <= set(targets)
    links = re.findall(r"\]\((?!https?:)([^)#]+)", re.sub(r"`[^`]*`", "", text))
    assert [link for link in links if not (page.parent / link).exists()] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_headings_that_exist(page):
    links = re.findall(r"\]\((?!https?:)([^)#]*)#([^)]+)\)", page.read_text(encoding="utf-8"))
    assert [link for link in links if link[1] not in anchors(page.parent / (link[0] or page.name))] == []


def test_every_picture_is_used():
    text = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    assert [path.name for path in ROOT.glob("docs/images/*") if f"images/{path.name})" not in text] == []


def test_each_name_in_bold_is_a_text_of_the_product():
    texts = "\n".join(product_texts())
    pages = {name: (ROOT / "docs" / f"{name}.md").read_text(encoding="utf-8") for name in SCREEN_PAGES}
    bold = [
        (name, words) for name, text in pages.items() for words in re.findall(r"\*\*(.+?)\*\*", text, re.S)
    ]
    assert bold
    assert [(name, words) for name, words in bold if " ".join(words.split()) not in texts] == []


def test_the_equations_stand_under_the_names_of_their_code():
    headings = re.findall(r"^### (.*)", (ROOT / "docs" / "models.md").read_text(encoding="utf-8"), re.M)
    source = "".join(path.read_text(encoding="utf-8") for path in ROOT.glob("crossdock/solvers/milp/*.py"))
    named = set(re.findall(r"`(\w+)`", " ".join(headings)))
    assert named and named <= set(re.findall(r"(?:def|class) (\w+)", source))
