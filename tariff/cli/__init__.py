"""The `tariff` command. Each command is a thin call of a public function, which it imports only when run."""

from __future__ import annotations

import gc
import os
import signal
import sys
import threading
from collections.abc import Sequence
from importlib import import_module
from typing import Annotated, Any

import typer

import tariff
from tariff.cli.progress import showing_progress
from tariff.cli.terminal import print_json, redirect_in_utf8, say, warn
from tariff.cli.wildcards import expanded
from tariff_engine.support.problems import Problem, TariffError, problem_json
from tariff_engine.support.shell import with_signs
from tariff_engine.support.unforeseen import as_problem

BAD_INPUT, INTERRUPTED = 2, 130

# Some releases of typer bundle click and others import it, and none exports this class.
_UsageError: Any = typer.BadParameter.__base__

# Each command's file and function, in the order in which help lists them.
_COMMANDS = {
    "open": "workbench.open_workbench",
    "run": "run.run",
    "explain": "explain.explain",
    "reconcile": "reconcile.reconcile",
    "report": "report.report",
    "verify": "verify.verify",
    "diff": "diff.diff",
    "refund": "refund.refund",
    "check": "rulebooks.check",
    "test": "examples.test",
    "prove": "prove.prove",
    "list": "rulebooks.list_rulebooks",
    "show": "rulebooks.show",
    "new": "rulebooks.new",
    "init": "rulebooks.init",
    "amend": "amend.amend",
    "format": "editors.format",
    "lsp": "editors.lsp",
    "solve": "solve.app",
}


def _application(first_word: str) -> typer.Typer:
    """With the command that is named alone, since setting up the others takes time; or else with all."""
    app = typer.Typer(add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False)
    app.callback()(_options)
    for name in [first_word] if first_word in _COMMANDS else _COMMANDS:
        file, function = _COMMANDS[name].split(".")
        command = getattr(import_module(f"tariff.cli.{file}"), function)
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name)
        else:
            app.command(name)(command)
    _keep_summaries_whole(app)
    return app


def _keep_summaries_whole(group: typer.Typer) -> None:
    """A list of commands cuts each summary to one line, unless it is given as `short_help`."""
    for command in group.registered_commands:
        command.short_help = (command.callback.__doc__ or "").partition("\n")[0]
    for inner in group.registered_groups:
        if inner.typer_instance:
            inner.short_help = inner.typer_instance.info.help
            _keep_summaries_whole(inner.typer_instance)


def _print_version(asked: bool) -> None:
    if asked:
        say(f"tariff {tariff.__version__}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Show the release.")
    ] = False,
) -> None:
    """Settle and audit electricity tariffs, exactly, from rule files.

    Exit status: 0 fine, 1 a finding, 2 bad input, rules or usage.
    """


def main() -> None:
    sys.setswitchinterval(0.001)  # threads in pyarrow and numpy wait this long for Python after each call
    gc.set_threshold(100_000)  # imports and parsing make many objects and little garbage
    gc.callbacks.append(_spare_the_first_objects)
    os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "4")  # or numpy's idle threads spin as it loads
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")  # or it looks through every package for them
    stops = _stop_as_on_ctrl_c()
    redirect_in_utf8()
    status = exit_status(list(expanded(sys.argv[1:])) if sys.platform == "win32" else sys.argv[1:])
    gc.freeze()  # or Python walks every object once more as it ends
    sys.exit(128 + stops[0] if stops else status)


def _spare_the_first_objects(*_: object) -> None:
    """They are modules and their classes, which the first collection would walk in vain."""
    gc.freeze()
    gc.callbacks.remove(_spare_the_first_objects)


def _stop_as_on_ctrl_c() -> list[int]:
    """So that half-written work is cleared away. The list gains each signal that comes."""
    stops: list[int] = []

    def stop(number: int, _: object) -> None:
        stops.append(number)
        raise KeyboardInterrupt

    def stop_again(lost: sys.UnraisableHookArgs) -> None:
        """Python drops an interrupt that comes while an object is being freed."""
        if lost.exc_type is KeyboardInterrupt:
            threading.Timer(0.01, signal.raise_signal, [stops[0] if stops else signal.SIGINT]).start()
        else:
            sys.__unraisablehook__(lost)

    sys.unraisablehook = stop_again
    for name in ("SIGTERM", "SIGHUP"):
        number = getattr(signal, name, None)  # Windows has no SIGHUP, and `nohup` has it ignored
        if number and signal.getsignal(number) == signal.SIG_DFL:
            signal.signal(number, stop)
    return stops


def exit_status(arguments: Sequence[str]) -> int:
    """Run one command line."""
    words = [with_signs(argument) for argument in arguments] or ["--help"]
    try:
        with showing_progress():
            status: int | None = _application(words[0])(words, prog_name="tariff", standalone_mode=False)
        return status or 0
    except (KeyboardInterrupt, typer.Abort):
        return INTERRUPTED
    except Exception as raised:
        if os.environ.get("TARIFF_TRACEBACK"):
            raise
        error = raised if isinstance(raised, TariffError) else TariffError(_as_problem(raised))
    if "--json" in arguments:
        print_json({"errors": [problem_json(problem) for problem in error.problems]})
    else:
        warn(str(error))
    return BAD_INPUT


def _as_problem(error: Any) -> Problem:
    if isinstance(error, _UsageError):
        command = error.ctx.command_path if error.ctx else "tariff"
        return Problem(error.format_message(), f"See `{command} --help`.")
    return as_problem(error)  # left to Python it would exit 1, which means a finding
