#!/usr/bin/env python3
"""Pose SMT-LIB sentences as Coq goals, and prove them with certqe, nra and psatz, through Qed.

    benches/coq_goals.py FOLDER... [--tactics certqe,nra,psatz] [--timeout 30] [--out DIR]

The goal is the sentence if the solver finds it true, and otherwise its negation. Each goal has a
coqc of its own. Times are seconds of processor time, with the loading of the libraries and with the
solver's or CSDP's. It prints a Markdown table.
"""

import argparse
import itertools
import os
import re
import resource
import signal
import subprocess
import tempfile
import threading
import time
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

Sexp = str | list["Sexp"]

# What each tactic needs, and how it is called.
TACTICS = {
    "certqe": ("From Certqe Require Import Certqe. Unset Certqe Cache.", "certqe 0"),
    "nra": ("From Coq Require Import Psatz.", "intros; nra"),
    "psatz": ("From Coq Require Import Psatz.", "intros; psatz R 4"),
}
SORTS = {"Real": "R", "Bool": "Prop"}
INFIX = {"+": "+", "-": "-", "*": "*", "/": "/", "and": "/\\", "or": "\\/", "=>": "->"}
RELATIONS = ("<", "<=", "=", ">=", ">")

# On a busy machine a process gets only a part of the time that passes.
PATIENCE = 5


def parse(text: str) -> list[Sexp]:
    stack: list[list[Sexp]] = [[]]
    for token in re.findall(r';[^\n]*|\|[^|]*\||"[^"]*"|[()]|[^\s()]+', text):
        if token == "(":
            stack.append([])
        elif token == ")":
            done = stack.pop()
            stack[-1].append(done)
        elif not token.startswith(";"):
            stack[-1].append(token.strip("|"))
    return stack[0]


@dataclass(frozen=True)
class Term:
    text: str
    sort: str


class Translator:
    """Writes terms in Coq's syntax. Each binder gets a name of its own, and a let is expanded."""

    def __init__(self) -> None:
        self.count = 0

    def bind(self, declarations: list[Sexp], names: dict[str, Term]) -> str:
        binders = []
        for name, sort in map(list, declarations):
            self.count += 1
            names[str(name)] = variable = Term(f"x{self.count}", SORTS[str(sort)])
            binders.append(f"({variable.text} : {variable.sort})")
        return " ".join(binders)

    def term(self, sexp: Sexp, names: dict[str, Term]) -> Term:
        match sexp:
            case "true" | "false":
                return Term(sexp.capitalize(), "Prop")
            case str() if sexp in names:
                return names[sexp]
            case str():
                return Term(f"({Fraction(sexp)})", "R")
            case ["let", list(bindings), body]:
                values = {str(pair[0]): self.term(pair[1], names) for pair in bindings}
                return self.term(body, names | values)
            case ["forall" | "exists" as quantifier, list(declarations), body]:
                inner = dict(names)
                binders = self.bind(declarations, inner)
                return Term(f"({quantifier} {binders}, {self.term(body, inner).text})", "Prop")
            case ["!", inner_term, *_]:
                return self.term(inner_term, names)
            case [str(head), *arguments]:
                return apply(head, [self.term(argument, names) for argument in arguments])
        raise ValueError(f"cannot translate {sexp}")


def apply(head: str, arguments: list[Term]) -> Term:
    texts = [argument.text for argument in arguments]
    sort = arguments[0].sort
    if head == "not":
        return Term(f"(~ {texts[0]})", "Prop")
    if head == "-" and len(texts) == 1:
        return Term(f"(- {texts[0]})", "R")
    if head in RELATIONS:
        symbol = "<->" if sort == "Prop" else head
        links = [f"({a} {symbol} {b})" for a, b in itertools.pairwise(texts)]
        return Term("(" + " /\\ ".join(links) + ")", "Prop")
    if head == "distinct":
        pairs = itertools.combinations(arguments, 2)
        return apply("and", [apply("not", [apply("=", list(pair))]) for pair in pairs])
    if head in INFIX:
        return Term("(" + f" {INFIX[head]} ".join(texts) + ")", sort)
    raise ValueError(f"cannot translate {head}")


def goal(script: list[Sexp], satisfiable: bool) -> str:
    translator = Translator()
    names: dict[str, Term] = {}
    constants, assertions = [], []
    for command in script:
        match command:
            case ["declare-const", name, sort] | ["declare-fun", name, [], sort]:
                constants.append(translator.bind([[name, sort]], names))
            case ["assert", formula]:
                assertions.append(formula)
    texts = [translator.term(assertion, names).text for assertion in assertions]
    if satisfiable:
        quantifier, body = "exists", " /\\ ".join(texts)
    else:
        # A negated assertion is how SMT-LIB poses a goal.
        match assertions[-1]:
            case ["not", conclusion]:
                texts[-1] = translator.term(conclusion, names).text
            case _:
                texts.append("False")
        quantifier, body = "forall", " -> ".join(texts)
    return f"{quantifier} {' '.join(constants)}, {body}" if constants else body


def is_satisfiable(path: Path) -> bool:
    text = path.read_text() + "\n(check-sat)"
    command = [os.environ.get("CERTQE", "certqe"), "smt", "--no-check", "--timeout", "60"]
    script = re.sub(r"\((apply qe|check-sat|get-\w+|exit)\)(?!$)", "", text)
    said = subprocess.run(command, input=script, capture_output=True, text=True, check=False)
    return "sat" in said.stdout.split()


@dataclass(frozen=True)
class Run:
    proved: bool
    seconds: float
    elapsed: float

    def __str__(self) -> str:
        return f"{self.seconds:.1f}" if self.proved else "no"


def prove(statement: str, tactic: str, timeout: int, source: Path) -> Run:
    prelude, call = TACTICS[tactic]
    source.parent.mkdir(parents=True, exist_ok=True)
    source.write_text(
        f"From Coq Require Import Reals.\n{prelude}\nLocal Open Scope R_scope.\n\n"
        f"Goal {statement}.\nProof. {call}. Qed.\n"
    )
    start = time.monotonic()
    with source.with_suffix(".log").open("w") as log:
        process = subprocess.Popen(
            ["coqc", "-noglob", "-time", source.name],
            cwd=source.parent,
            stdout=log,
            stderr=log,
            start_new_session=True,
        )
    resource.prlimit(process.pid, resource.RLIMIT_CPU, (timeout, timeout))

    def stop() -> None:
        try:
            os.killpg(process.pid, signal.SIGKILL)
        except ProcessLookupError:
            pass

    timer = threading.Timer(PATIENCE * timeout, stop)
    timer.start()
    try:
        _, status, usage = os.wait4(process.pid, 0)
    finally:
        timer.cancel()
        stop()
    seconds = usage.ru_utime + usage.ru_stime
    return Run(status == 0 and seconds <= timeout, seconds, time.monotonic() - start)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("folders", type=Path, nargs="+")
    parser.add_argument("--tactics", default=",".join(TACTICS))
    parser.add_argument("--timeout", type=int, default=30, help="seconds for each goal")
    parser.add_argument("--out", type=Path, help="keep the goals and Coq's messages here")
    arguments = parser.parse_args()
    tactics = arguments.tactics.split(",")
    paths = [
        path
        for folder in arguments.folders
        for path in (sorted(folder.rglob("*.smt2")) if folder.is_dir() else [folder])
    ]
    print("| sentence | " + " | ".join(tactics) + " |\n|---|" + "--:|" * len(tactics))
    runs: dict[str, list[Run]] = {tactic: [] for tactic in tactics}
    with tempfile.TemporaryDirectory() as scratch:
        for path in paths:
            name = f"{path.parent.name}/{path.stem}"
            statement = goal(parse(path.read_text()), is_satisfiable(path))
            for tactic in tactics:
                source = (arguments.out or Path(scratch)) / tactic / re.sub(r"\W", "_", name)
                runs[tactic].append(
                    prove(statement, tactic, arguments.timeout, source.with_suffix(".v"))
                )
            cells = " | ".join(str(runs[tactic][-1]) for tactic in tactics)
            print(f"| {name} | {cells} |", flush=True)
    print()
    for tactic, all_runs in runs.items():
        proved = [run for run in all_runs if run.proved]
        in_time = sum(run.elapsed <= arguments.timeout for run in proved)
        print(f"{tactic}: {len(proved)} of {len(paths)}, and {in_time} by the clock too")


if __name__ == "__main__":
    main()
