"""Writes rows as a LaTeX table, such that no text can become a command."""

from collections.abc import Sequence

LONGEST_FLOAT = 40
"""A table of more rows is a `longtable`, which goes on over pages."""

_ESCAPES = str.maketrans(
    {sign: f"\\{sign}" for sign in "&%$#_{}"}
    | {sign: f"{{{sign}}}" for sign in "[]*"}  # after a line's end, they would be its argument
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        '"': "''",
        "`": r"\textasciigrave{}",
        "−": "$-$",
        "·": r"\textperiodcentered{}",
    }
)


def escaped(text: str) -> str:
    printable = "".join(c if c.isprintable() else " " for c in text)
    return printable.translate(_ESCAPES).replace("--", "-{}-")


def to_latex(
    rows: Sequence[Sequence[str]], text_columns: int, caption: str, notes: Sequence[str]
) -> str:
    """The first row is the header. The first `text_columns` are set left, the others right."""
    head, *body = (" & ".join(map(escaped, row)) + r" \\" for row in rows)
    columns = "l" * text_columns + "r" * (len(rows[0]) - text_columns)
    title = rf"\caption{{{escaped(caption)}}}"
    below = [r"\par\smallskip{\footnotesize\raggedright", *map(escaped, notes), r"\par}"]
    if len(body) > LONGEST_FLOAT:
        lines = [
            r"% Needs \usepackage{booktabs,longtable}",
            r"{\footnotesize",
            rf"\begin{{longtable}}{{{columns}}}",
            *(title + r" \\", r"\toprule", head, r"\midrule", r"\endfirsthead"),
            *(r"\toprule", head, r"\midrule", r"\endhead"),
            *(*body, r"\bottomrule", r"\end{longtable}}"),
            *below,
        ]
    else:
        lines = [
            r"% Needs \usepackage{booktabs,graphicx}",
            *(r"\begin{table}", r"\centering", title),
            r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
            rf"\begin{{tabular}}{{{columns}}}",
            *(r"\toprule", head, r"\midrule", *body, r"\bottomrule", r"\end{tabular}}"),
            *(*below, r"\end{table}"),
        ]
    return "\n".join(lines) + "\n"
