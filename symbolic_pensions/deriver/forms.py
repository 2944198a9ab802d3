"""The forms in which the value of a task may be given, best first."""

from collections.abc import Collection, Iterator, Mapping, Sequence

from sympy import Basic, Derivative, Expr, Limit, Symbol, Tuple, cancel, default_sort_key, preorder_traversal
from sympy.core.function import AppliedUndef

from symbolic_pensions.deriver.elimination import eliminations, sufficient
from symbolic_pensions.deriver.facts import solutions
from symbolic_pensions.deriver.names import is_constant, shown
from symbolic_pensions.deriver.task import Task
from symbolic_pensions.deriver.terms import Opaque, StandIn, Tail, for_sympy, from_sympy
from symbolic_pensions.deriver.working import TOTALS
from symbolic_pensions.deriver.writing import Writer, size
from symbolic_pensions.kernel.syntax import Defined, unfold

MOST_OPERATIONS = 12  # in a rate that is to be solved for another
Names = Mapping[Expr, Expr]  # each with its value in the working form


def closed_forms(task: Task) -> list[Expr]:
    """Forms with less left to work out than the subject has.

    A closed form uses only names such as v and d, since to call a sum by its name is not to work it out.
    """
    folds = task.value.has(Opaque) or _has_derivative(task.subject)
    names = task.names(task.value, only_constants=not folds)
    totals = {name: value for name, value in names.items() if value.has(Tail)}
    forms = list(_folded(task, task.value, names, totals)) or [task.worked_out(task.subject, names)]
    if not task.value.has(Tail) and any(
        isinstance(part, AppliedUndef) for part in _beyond(min(forms, key=size))
    ):
        for name in (name for name in names if name not in totals and names[name].has(Opaque)):
            forms += _folded(task, task.value, names, {name: names[name]}, kept=task.value.free_symbols)
    return [form for form in sorted(dict.fromkeys(forms), key=size) if _is_progress(task, form)]


def forms_in_terms_of(task: Task, terms: Sequence[Expr]) -> list[Expr]:
    """Forms that use the terms, and as little else as can be."""
    wanted = {term: task.working.value(term) for term in terms}
    forms = list[Expr]()
    for change in ({}, *_changes_of_rate(task, wanted)):
        moved = {term: value.xreplace(change) for term, value in wanted.items()}
        forms += _folded(task, task.value.xreplace(change), moved, moved, kept=terms)
    if all(_beyond(form, terms) for form in forms):
        others = {name: value for name, value in task.names(task.value).items() if not value.has(Tail)}
        forms += _folded(task, task.value, others | wanted, wanted, kept=terms)

    def is_new(form: Expr) -> bool:
        return _beyond(form, terms) != _beyond(task.subject, terms) or size(form) < size(task.subject)

    def excess(form: Expr) -> float:
        """Names for rates, such as v and delta, count as the one rate that they rest on."""
        parts = _beyond(form, terms)
        rates = set(filter(is_constant, parts))
        return sum(map(size, parts - rates)) + len(task.facts.with_values(Tuple(*rates)).free_symbols)

    useful = (form for form in dict.fromkeys(forms) if (form.has(*terms) or form.is_number) and is_new(form))
    return sorted(useful, key=lambda form: (excess(form), size(form)))


def _beyond(form: Basic, terms: Sequence[Expr] = ()) -> set[Expr]:
    """The symbols, functions, quantities and totals that `form` uses besides the terms."""
    if form in terms:
        return set()
    if isinstance(form, (Symbol, Defined, AppliedUndef, Derivative, Limit, *TOTALS)):
        return {form}
    return set().union(*(_beyond(arg, terms) for arg in form.args))


def _folded(
    task: Task, value: Expr, names: Names, solved: Names, kept: Collection[Expr] = ()
) -> Iterator[Expr]:
    """`value` with the names `solved` in place of its Tails, and with terms `kept` in place of anything."""
    atoms = task.atoms()
    ratio = cancel(atoms.ratio(value))
    gaps = [task.working.value(fact.lhs - fact.rhs) for fact in task.facts.others]
    gaps += [task.stand_in(name, own) - own for name, own in solved.items()]
    equations = list(map(atoms.ratio, gaps))
    writer = Writer(atoms, task.typical, names)

    def unwanted(ratio: Expr) -> list[Symbol]:
        symbols = (symbol for symbol in ratio.free_symbols - set(kept) if not isinstance(symbol, StandIn))
        return atoms.of_kind(ratio, Tail)[-1:] or (sorted(symbols, key=str) if kept else [])

    tails = atoms.of_kind(Tuple(ratio, *equations), Tail)
    for chosen in [equations] if kept else sufficient(ratio, equations, tails):
        forms = eliminations(ratio, chosen, unwanted)
        yield from (writer.write(form) for form in forms if not form.has(*tails))


def _changes_of_rate(task: Task, terms: Names) -> Iterator[dict[Symbol, Expr]]:
    """For a term such as delta = log(1 + i), its symbol by the term: i = exp(delta) - 1."""
    for term, value in terms.items():
        if is_constant(term) and term != value and value.count_ops() <= MOST_OPERATIONS:
            for symbol in sorted(value.free_symbols - {*terms, *shown(term)}, key=default_sort_key):
                roots = solutions(for_sympy(value) - task.stand_in(term, value), symbol)
                yield from ({symbol: from_sympy(root)} for root in roots[-1:])


def _is_progress(task: Task, form: Expr) -> bool:
    subject = task.subject
    before, after = _count_of_totals(subject), _count_of_totals(form)
    if _has_derivative(subject) or unfold(subject).has(Limit) or after < before:
        return True
    if any(use.func in task.solved for use in unfold(subject).atoms(AppliedUndef) - form.atoms(AppliedUndef)):
        return not before or not after
    if form.has(*TOTALS):
        return False
    is_unfolded = not after and _beyond(subject) - _beyond(form)
    return bool(task.is_interpolated or is_unfolded or size(form) < size(subject))


def _count_of_totals(expr: Expr) -> int:
    return sum(len(part.limits) for part in preorder_traversal(unfold(expr)) if isinstance(part, TOTALS))


def _has_derivative(expr: Expr) -> bool:
    """Whether there is a derivative to carry out, which that of an arbitrary function is not."""
    inner = (part.expr for part in expr.atoms(Derivative))
    return any(not isinstance(body, AppliedUndef) or not body.args[0].is_Symbol for body in inner)
