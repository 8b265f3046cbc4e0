"""Prints the Python package's public names, their arguments and the template helpers."""

import importlib
import inspect
from typing import Any

import flask

import assetmap.flask
from assetmap.django.templatetags.assetmap import register

DJANGO = ["", ".jinja", ".middleware", ".vite", ".webpack"]
MODULES = ["assetmap", "assetmap.flask", "assetmap.jinja"]
MODULES += [f"assetmap.django{module}" for module in DJANGO]


def describe_arguments(name: str, function: Any) -> None:
    parameters = list(inspect.signature(function).parameters.values())
    for position, each in enumerate(parameters):
        if each.kind in (each.VAR_POSITIONAL, each.VAR_KEYWORD):
            print(name, "takes", each.kind.description)
        elif each.kind == each.POSITIONAL_ONLY:
            print(name, "argument", position)
        else:
            print(name, "argument", position if each.kind != each.KEYWORD_ONLY else "*", each.name)
    required = [each for each in parameters if each.default is each.empty and "*" not in str(each)]
    for count in range(len(required), len(parameters) + 1):
        print(name, "requires at most", count)


def describe(name: str, value: Any) -> None:
    print(name)
    if not inspect.isclass(value):
        if callable(value):
            describe_arguments(name, value)
        return
    public = [base for base in value.__mro__ if not base.__name__.startswith("_")]
    print(*(f"{name} is a {base.__name__}" for base in public), sep="\n")
    own = [base for base in value.__mro__ if base.__module__.startswith("assetmap")]
    if not issubclass(value, str | Exception):
        describe_arguments(name, value)
    for member in {member for base in own for member in vars(base) if member[0] != "_"}:
        describe(f"{name}.{member}", getattr(value, member))


for module in map(importlib.import_module, MODULES):
    for public_name in module.__all__:
        describe(f"{module.__name__}.{public_name}", getattr(module, public_name))

app = flask.Flask(__name__, static_folder="../../public")
stock_globals = set(app.jinja_env.globals)
assetmap.flask.AssetMap(app)
print(*(f"Jinja {name}" for name in set(app.jinja_env.globals) - stock_globals), sep="\n")
print(*(f"Django {name}" for name in register.tags), sep="\n")
