"""The benchmark's table, in Markdown, and its chart, in SVG."""

import math
from html import escape

HEADER = (
    "| work | idsc | IDSgrep or other reference | result | target | met |\n" + "| --- " * 6 + "|"
)
_LABEL_WIDTH, _DECADE_WIDTH, _ROW_HEIGHT = 300, 140, 24


def line(row):
    cells = (row.work, row.ours, row.reference, row.result, row.target)
    return f"| {' | '.join(cells)} | {'yes' if row.is_met else '**no**'} |"


def chart(rows):
    rows = sorted((row for row in rows if row.ratio), key=lambda row: -row.ratio)
    width, height = _LABEL_WIDTH + 3 * _DECADE_WIDTH + 50, _ROW_HEIGHT * (len(rows) + 3)

    def x(ratio):
        return round(_LABEL_WIDTH + _DECADE_WIDTH * math.log10(ratio))

    def text(left, base, anchor, words):
        return f'<text x="{left}" y="{base}" text-anchor="{anchor}">{escape(words)}</text>'

    shapes = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        'font-family="sans-serif" font-size="13" fill="#222">',
        f'<rect width="{width}" height="{height}" fill="#fff"/>',
        text(width // 2, 20, "middle", "Times faster than IDSgrep 0.5.1 (logarithmic scale)"),
    ]
    for ratio in (1, 10, 100, 1000):
        shapes.append(f'<path d="M{x(ratio)} 32V{height - 28}" stroke="#ccc"/>')
        shapes.append(text(x(ratio), height - 12, "middle", f"{ratio}×"))
    for place, row in enumerate(rows):
        top = 38 + place * _ROW_HEIGHT
        shapes += [
            text(_LABEL_WIDTH - 8, top + 13, "end", row.work.replace("`", "")),
            f'<path d="M{_LABEL_WIDTH} {top}H{x(row.ratio)}v17H{_LABEL_WIDTH}z" fill="#27a"/>',
            text(max(x(row.ratio), _LABEL_WIDTH) + 6, top + 13, "start", f"{row.ratio:.3g}×"),
        ]
    return "\n".join([*shapes, "</svg>\n"])
