"""Steps that several of these tests take."""


def write(folder, name, text):
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


def start_a_long_solve(tab, path):
    tab.load(path)
    tab.go("Plan the day")
    tab.fill("Time limit (s)", 600)
    tab.press("Solve")
