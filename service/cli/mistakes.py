"""What is wrong with a command line, said as the commands say their own errors: where, what, and how to mend it.

typer exports only the base of its errors, so they are told apart by their classes' names. One that is not known here
keeps typer's words.
"""

from collections.abc import Iterable, Sequence
from typing import Any

from typer import TyperException

from ...language.errors import nearest, quoted


def described(error: TyperException, program: Any, words: Sequence[str]) -> str:
    """`words` are the arguments that `program`, the group of all commands, was given."""
    command, path, rest = program, "xacml", [word for word in words if word != "--"]
    while rest and rest[0] in getattr(command, "commands", ()):
        name = rest.pop(0)
        command, path = command.commands[name], f"{path} {name}"
    what, remedy = _diagnosis(error, command, rest)
    return f"{path}: {what}; {remedy or f'see `{path} --help`'}"


def _diagnosis(error: Any, command: Any, words: Sequence[str]) -> tuple[str, str | None]:
    options = {name: each for each in command.params for name in each.opts if name.startswith("-")}
    match type(error).__name__:
        case "NoSuchOption":
            return f"there is no option {quoted(error.option_name)}", _guess(error.option_name, [*options, "--help"])
        case "BadOptionUsage" if error.option_name in options and not options[error.option_name].is_flag:
            return f"{error.option_name} has no value", _wanted(options[error.option_name])
        case "BadOptionUsage":
            return f"{error.option_name} takes no value", "give it alone"
        case "MissingParameter" if error.param:
            return f"{_name(error.param)} is missing", _wanted(error.param)
        case "BadParameter" if error.param and (wanted := _wanted(error.param)):
            return f"{_name(error.param)} cannot have that value", wanted
        case "UsageError" if hasattr(command, "commands"):
            listed = f"use one of {', '.join(command.commands)}"
            if not words:
                return "the command is missing", listed
            return f"there is no command {quoted(words[0])}", _guess(words[0], command.commands) or listed
        case "UsageError" if "extra argument" in error.message:
            return f"there are too many arguments: {quoted(error.message.partition('(s) (')[2][:-1])}", None
    text = " ".join(error.format_message().split()).rstrip(".")
    return text[:1].lower() + text[1:], None


def _name(parameter: Any) -> str:
    return str(parameter.opts[0] if parameter.param_type_name == "option" else parameter.metavar)


def _wanted(parameter: Any) -> str | None:
    """None for text and paths, which the help describes. typer keeps a parameter's type elsewhere since 0.29."""
    if descriptor := getattr(parameter, "type_descriptor", None):
        kind, choices, bounds = descriptor.annotation.__name__, descriptor.choices, descriptor.parameter_info
    else:
        kind, choices, bounds = parameter.type.name, getattr(parameter.type, "choices", None), parameter.type
    if choices:
        return f"give one of {', '.join(map(str, choices))}"
    if not kind.startswith(("int", "float")):
        return None
    least, most = getattr(bounds, "min", None), getattr(bounds, "max", None)
    span = ("" if least is None else f" from {least}") + ("" if most is None else f" to {most}")
    return f"give a {'whole ' if kind.startswith('int') else ''}number{span}"


def _guess(word: str, choices: Iterable[str]) -> str | None:
    meant = nearest(word, choices)
    return meant and f"did you mean {meant}?"
