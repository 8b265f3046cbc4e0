"""Turns measurements into the tables and the chart."""

import math
from html import escape
from statistics import median, quantiles

from rows import DROP_INS, HEADLINES, OWN_COSTS, PEER_WINS, ROWS, WHOLE_REQUESTS, Row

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


def medians(row: Row, samples: Samples) -> list[float]:
    """Ours, then the peer's."""
    return [median(side) for side in zip(*samples[row.key], strict=True)]


def ratio(row: Row, samples: Samples) -> str:
    unit = "as fast" if row.ratio == "speed" else "the cost"
    return f"{number(median(ratios(row, samples)))} times {unit}"


def spread(row: Row, samples: Samples) -> str:
    each = ratios(row, samples)
    return " to ".join(map(number, quantiles(each)[::2])) if len(each) > 1 else ""


def verdict(row: Row, samples: Samples) -> str:
    if not row.target:
        return ""
    middle = median(ratios(row, samples))
    is_met = middle <= row.target if row.ratio == "cost" else middle >= row.target
    bound = "at most" if row.ratio == "cost" else "at least"
    return f"{bound} {row.target:g}: {'met' if is_met else 'MISSED'}"


def cells(row: Row, samples: Samples) -> list[str]:
    amounts = [amount(value, row.unit) for value in medians(row, samples)]
    return [row.work, row.peer, *amounts, ratio(row, samples)]


def requests_a_second(row: Row, samples: Samples) -> list[str]:
    return [f"{1e9 / nanoseconds:,.0f}" for nanoseconds in medians(row, samples)]


def request_cells(row: Row, samples: Samples) -> list[str]:
    rates = requests_a_second(row, samples)
    return [row.work, row.peer, *rates, ratio(row, samples), spread(row, samples)]


def table(headings: list[str], rows: list[list[str]]) -> str:
    """In Markdown. The third and fourth columns are figures."""
    rule = ["---", "---", "--:", "--:", *["---"] * (len(headings) - 4)]
    return "\n".join(f"| {' | '.join(line)} |" for line in [headings, rule, *rows])


def in_full(samples: Samples) -> str:
    measured = [row for row in ROWS if row.key in samples]
    return table(
        ["Work", "Peer", "assetmap", "Peer's", "Ratio", "Spread", "Target"],
        [[*cells(row, samples), spread(row, samples), verdict(row, samples)] for row in measured],
    )


def for_manual(samples: Samples) -> str:
    requests = table(
        ["Work", "Peer", "Requests a second", "Peer's", "Ratio", "Quartiles"],
        [request_cells(row, samples) for row in WHOLE_REQUESTS],
    )
    sections = [f"## Whole requests\n\n{requests}"]
    for title, rows in [
        ("The drop-in helpers", DROP_INS),
        ("assetmap's own costs", OWN_COSTS),
        ("Where a peer wins", PEER_WINS),
    ]:
        lines = [cells(row, samples) for row in rows]
        headings = ["Work", "Peer", "assetmap", "Peer's", "Ratio"]
        sections.append(f"## {title}\n\n{table(headings, lines)}")
    return "\n\n".join(sections)


def headline(samples: Samples) -> str:
    rows = {row.key: row for row in ROWS}
    lines = []
    for incumbent, (helper, request) in HEADLINES.items():
        ours, peer = requests_a_second(rows[request], samples)
        whole = ratio(rows[request], samples)
        lines.append([incumbent, ratio(rows[helper], samples), peer, ours, whole])
    headings = ["Replacing", "The helper", "Requests a second before", "After", "The whole request"]
    return table(headings, lines)


def chart(samples: Samples) -> str:
    """A bar for each whole request and each drop-in, on one scale."""
    rows = [*WHOLE_REQUESTS, *DROP_INS]
    speeds = [median(ratios(row, samples)) for row in rows]
    left, width, step = 380, 360, 26
    unit, bottom = width / max(speeds), 40 + step * len(rows)
    parts = ['<text x="10" y="22" font-weight="bold">Times as fast as the incumbent</text>']
    for index, (row, speed) in enumerate(zip(rows, speeds, strict=True)):
        y, length = 40 + index * step, round(speed * unit)
        label = escape(f"{row.work}, beside {row.peer}".replace("`", ""))
        colour = "#c60" if row in WHOLE_REQUESTS else "#06c"
        parts.append(f'<text x="{left - 8}" y="{y + 13}" text-anchor="end">{label}</text>')
        parts.append(f'<rect x="{left}" y="{y}" width="{length}" height="18" fill="{colour}"/>')
        parts.append(f'<text x="{left + length + 6}" y="{y + 13}">{number(speed)}</text>')
    par = left + round(unit)
    parts.append(f'<path d="M{par} 34V{bottom}" stroke="#333" stroke-dasharray="3"/>')
    parts.append(f'<text x="{par}" y="{bottom + 16}" text-anchor="middle">as fast</text>')
    size = f'width="{left + width + 50}" height="{bottom + 26}"'
    opening = (
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="13">'
    )
    return "\n".join([opening, f'<rect {size} fill="white"/>', *parts, "</svg>\n"])
