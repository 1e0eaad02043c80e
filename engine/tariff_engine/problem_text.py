"""Problems as people read them, and as JSON."""

from __future__ import annotations

from tariff_engine.problems import Problem, Span

_WIDEST_EXCERPT = 160


def render_problem(problem: Problem) -> str:
    file, line = problem.location
    place = [file, line, problem.span.column if problem.span else None]
    prefix = ":".join(str(part) for part in place if part is not None)
    lines = [f"{prefix}: error: {problem.cause}" if prefix else f"error: {problem.cause}"]
    marks = problem.labels or (((problem.span, ""),) if problem.span else ())
    shown = None
    for span, label in marks:
        if span.source.name != file:
            lines.append(f"  {span.place}")
        excerpt, carets = _excerpt(span, label)
        if excerpt != shown:
            lines.append(excerpt)
        lines.append(carets)
        shown = excerpt
    lines += [f"  {note}" for note in problem.notes]
    if problem.remedy:
        lines.append(f"  fix: {problem.remedy}")
    return "\n".join(lines)


def problem_json(problem: Problem) -> dict[str, object]:
    file, line = problem.location
    return {
        "file": file,
        "line": line,
        "column": problem.span.column if problem.span else None,
        "cause": problem.cause,
        "notes": [*(f"{span.text}: {label}" for span, label in problem.labels), *problem.notes],
        "remedy": problem.remedy,
    }


def _excerpt(span: Span, label: str) -> tuple[str, str]:
    indent = span.column - 1
    text = span.source.text[span.start - indent :].partition("\n")[0].replace("\t", " ")
    skipped = max(0, indent - _WIDEST_EXCERPT // 2) if len(text) > _WIDEST_EXCERPT else 0
    text, indent = text[skipped : skipped + _WIDEST_EXCERPT].rstrip(), indent - skipped
    width = max(1, min(span.end - span.start, len(text) - indent))
    return f"{span.line:>5} | {text}".rstrip(), f"      | {' ' * indent}{'^' * width} {label}".rstrip()
