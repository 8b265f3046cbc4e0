"""Turns measurements into the table and the chart."""

import math
from html import escape
from statistics import median, quantiles

from rows import BESIDE_INCUMBENTS, ROWS, Row

#: For each row's key, our figure and the peer's in every round.
Samples = dict[str, list[tuple[float, float]]]


def ratios(row: Row, samples: Samples) -> list[float]:
    return [ours / peer if row.ratio == "cost" else peer / ours for ours, peer in samples[row.key]]


def number(value: float) -> str:
    return f"{value:,.{2 if value < 3 else 1 if value < 30 else 0}f}"


def amount(value: float, unit: str) -> str:
    units = ["ns", "µs", "ms"] if unit == "ns" else ["B", "kB", "MB"]
    power = min(2, max(0, int(math.log10(value) // 3)))
    return f"{number(value / 1000**power)} {units[power]}"


def table(samples: Samples) -> str:
    lines = [
        "| Work | Peer | assetmap | Peer's | Ratio | Spread | Target |",
        "|---|---|--:|--:|---|---|---|",
    ]
    for row in (row for row in ROWS if row.key in samples):
        each = ratios(row, samples)
        middle = median(each)
        spread = " to ".join(map(number, quantiles(each)[::2])) if len(each) > 1 else ""
        target = ""
        if row.target:
            is_met = middle <= row.target if row.ratio == "cost" else middle >= row.target
            bound = "at most" if row.ratio == "cost" else "at least"
            target = f"{bound} {row.target:g}: {'met' if is_met else '**missed**'}"
        figures = [amount(median(side), row.unit) for side in zip(*samples[row.key], strict=True)]
        ratio = f"{number(middle)} times {'as fast' if row.ratio == 'speed' else 'the cost'}"
        lines.append(f"| {' | '.join([row.work, row.peer, *figures, ratio, spread, target])} |")
    return "\n".join(lines)


def chart(samples: Samples) -> str:
    """Bars on a logarithmic scale, from 1 to 1,000 times as fast."""
    left, decade, step = 380, 130, 26
    bottom = 40 + step * len(BESIDE_INCUMBENTS)
    parts = ['<text x="10" y="22" font-weight="bold">Times as fast as the incumbent</text>']
    for power in range(4):
        x = left + power * decade
        parts.append(f'<path d="M{x} 34V{bottom}" stroke="#ddd"/>')
        parts.append(f'<text x="{x}" y="{bottom + 16}" text-anchor="middle">{10**power:,}</text>')
    for index, row in enumerate(BESIDE_INCUMBENTS):
        y, speed = 40 + index * step, median(ratios(row, samples))
        width = max(0.0, math.log10(speed) * decade)
        label = escape(f"{row.work} beside {row.peer}".replace("`", ""))
        parts.append(f'<text x="{left - 8}" y="{y + 13}" text-anchor="end">{label}</text>')
        parts.append(f'<rect x="{left}" y="{y}" width="{width:.0f}" height="18" fill="#06c"/>')
        parts.append(f'<text x="{left + width + 6:.0f}" y="{y + 13}">{number(speed)}</text>')
    size = f'width="{left + 3 * decade + 30}" height="{bottom + 26}"'
    opening = (
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="13">'
    )
    return "\n".join([opening, f'<rect {size} fill="white"/>', *parts, "</svg>\n"])
