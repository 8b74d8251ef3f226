"""A study as plain text, Markdown or LaTeX. Whatever a user named stays text in each."""

import re
import textwrap
import unicodedata

from warehouse.studies.layout import Article, Row

_PAGE_WIDTH = 115
_WIDEST_LABEL = 32
_MOST_ROWS = 42
_SAFE = "ßæøÆØ£€§°\N{EN DASH}—\N{LEFT SINGLE QUOTATION MARK}\N{RIGHT SINGLE QUOTATION MARK}“”"
_LATEX = {
    **{character: "\\" + character for character in "&%$#_{}"},
    **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}"},
    **{"²": "$^2$", "†": r"$^\dagger$", "×": r"$\times$", '"': "''"},
    **{"≥": r"$\geq$", "≤": r"$\leq$", "\N{MINUS SIGN}": "$-$"},
    # At the start of a row, these would be read as options of the line break before it.
    **{"[": "{[}", "*": "{*}"},
}


def as_text(article: Article) -> str:
    parts = [_wrapped([article.title, *article.remarks])]
    for table in article.tables:
        grids = [line for block in table.blocks(_PAGE_WIDTH) for line in _text_grid(block)]
        parts.append("\n".join([_one_line(table.caption), *grids, _wrapped(table.notes)]))
    return "\n\n".join(part.rstrip() for part in parts) + "\n"


def as_markdown(article: Article) -> str:
    parts = [f"# {_markdown(article.title)}", *map(_markdown, article.remarks)]
    for table in article.tables:
        parts.append(f"## {_markdown(table.caption)}")
        if table.sections:
            rows = [list(map(_markdown, row)) for section in table.sections for row in section]
            rows.insert(1, [":--", *["--:"] * (len(rows[0]) - 1)])
            parts.append("\n".join(f"| {' | '.join(row)} |" for row in rows))
        parts += ["\n".join(f"- {_markdown(note)}" for note in table.notes)]
    return "\n\n".join(filter(None, parts)) + "\n"


def as_latex(article: Article) -> str:
    """Floats to `\\input` in a document that uses booktabs. A large table takes several."""
    lines = []
    for table in article.tables:
        caption = _latex(f"{article.title}: {table.caption}")
        blocks = table.blocks(_PAGE_WIDTH - 15, widest_label=_WIDEST_LABEL)
        for block in [page for each in blocks for page in _pages(each)] or [[]]:
            lines += [
                r"\begin{table}[htbp]",
                r"\centering\scriptsize\tabcolsep=3pt",
                rf"\caption{{{caption}}}",
            ]
            lines += [*(_latex_grid(block) if block else []), r"\par\smallskip\raggedright"]
            lines += [*map(_latex, [*article.remarks, *table.notes]), r"\end{table}", ""]
    return "\n".join(lines)


WRITERS = {"table": as_text, "markdown": as_markdown, "latex": as_latex}


def _text_grid(block: list[list[Row]]) -> list[str]:
    sections = [[list(map(_one_line, row)) for row in section] for section in block]
    rows = [row for section in sections for row in section]
    first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    rule = "-" * (first + sum(widths) + 2 * len(widths))
    lines = [rule]
    for section in sections:
        for label, *cells in section:
            lines.append("  ".join([label.ljust(first), *map(str.center, cells, widths)]).rstrip())
        lines.append(rule)
    return lines


def _wrapped(paragraphs: list[str]) -> str:
    return "\n".join(
        textwrap.fill(_one_line(text), _PAGE_WIDTH, subsequent_indent="  ", break_on_hyphens=False)
        for text in paragraphs
    )


def _one_line(text: str) -> str:
    """Without line breaks, or the control characters that a terminal would obey."""
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())


def _markdown(text: str) -> str:
    # An underscore inside a word is never emphasis.
    return re.sub(r"[\\`*\[\]<>|&#~$]|(?<!\w)_|_(?!\w)", r"\\\g<0>", _one_line(text))


def _latex(text: str) -> str:
    return "".join(_LATEX.get(character) or _typeset(character) for character in _one_line(text))


def _typeset(character: str) -> str:
    """pdfLaTeX stops at a character that its default fonts lack, so that is named instead."""
    letter = unicodedata.normalize("NFD", character)
    if character in _SAFE or (letter[0].isascii() and character <= "\xff"):
        return character
    if letter[0].isascii():
        return _LATEX.get(letter[0], letter[0])
    if greek := re.fullmatch(
        r"GREEK SMALL LETTER (?!OMICRON)(\w+)", unicodedata.name(character, "")
    ):
        return f"$\\{greek[1].lower().replace('lamda', 'lambda')}$"
    return f"{{[}}U+{ord(character):04X}]"


def _pages(block: list[list[Row]]) -> list[list[list[Row]]]:
    """A long body is cut before a row that has a label, and each part gets the heading."""
    heading, *sections = block
    if not sections:
        return [block]
    parts: list[list[Row]] = [[]]
    for row in sections[0]:
        if row[0] and len(parts[-1]) >= _MOST_ROWS:
            parts.append([])
        parts[-1].append(row)
    return [*([heading, part] for part in parts[:-1]), [heading, parts[-1], *sections[1:]]]


def _latex_grid(block: list[list[Row]]) -> list[str]:
    is_wide = any(len(row[0]) > _WIDEST_LABEL for section in block for row in section)
    columns = (r"p{0.34\linewidth}" if is_wide else "l") + "c" * (len(block[0][0]) - 1)
    body = "\n\\midrule\n".join("\n".join(map(_latex_row, section)) for section in block)
    return [rf"\begin{{tabular}}{{{columns}}}", r"\toprule", body, r"\bottomrule", r"\end{tabular}"]


def _latex_row(row: Row) -> str:
    label = r"\raggedright " if len(row[0]) > _WIDEST_LABEL else ""
    return label + " & ".join(map(_latex_cell, row)) + r" \\"


def _latex_cell(cell: str) -> str:
    if found := re.fullmatch(r"(-?\d[\d,.]*(?:e[-+]\d+)?)(\**)", cell):
        return _latex(found[1]).replace("-", "$-$") + (f"$^{{{found[2]}}}$" if found[2] else "")
    return _latex(cell)
