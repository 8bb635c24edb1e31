from pathlib import Path


def test_the_manual_runs_as_written():
    text = (Path(__file__).parents[1] / "docs" / "modelling.md").read_text(encoding="utf-8")
    blocks = [part.partition("```")[0] for part in text.split("```python\n")[1:]]
    names = {}
    for block in blocks:
        for line in block.splitlines():
            code, shown, value = line.partition("  # -> ")
            if shown:
                assert repr(eval(code, names)) == value
            else:
                exec(line, names)
    assert blocks
