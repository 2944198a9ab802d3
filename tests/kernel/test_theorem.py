"""Citing, checking certificates, and the seal on a Theorem."""

import ast
import copy
import dataclasses
import inspect
import re
from pathlib import Path

import pytest
from sympy import (
    Abs,
    Add,
    Basic,
    Derivative,
    Eq,
    Float,
    Function,
    I,
    Integral,
    Limit,
    Ne,
    Piecewise,
    Symbol,
    exp,
    log,
    oo,
    pi,
    sin,
)

from symbolic_pensions import forall, kernel, smooth_at
from symbolic_pensions.kernel import convergence, growth, limits, replacement, values
from symbolic_pensions.kernel.analysis import Differentiate, Fundamental, Termwise
from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.integration import OMEGA
from symbolic_pensions.kernel.rules import Arithmetic, Cases, Collect, Have, Introduce, Rule
from symbolic_pensions.kernel.syntax import Kind
from symbolic_pensions.kernel.terms import (
    All,
    Area,
    Branch,
    Convergent,
    Curve,
    Equal,
    Every,
    Given,
    Greater,
    HasLimit,
    Lim,
    Primitive,
    Tends,
    Total,
    Unequal,
)
from symbolic_pensions.kernel.theorem import RULES, Cite, Problem, Proof, Theorem, certify
from symbolic_pensions.kernel.values import Rejected, Slot, arbitrary
from tests.kernel import (
    test_analysis,
    test_convergence,
    test_limits,
    test_replacement,
    test_rules,
    test_tails,
)
from tests.kernel.samples import HALF, sampled
from tests.kernel.support import (
    ONE,
    ZERO,
    Case,
    a,
    b,
    bent,
    certificate,
    certified,
    context,
    equal,
    f,
    formula,
    g,
    goal,
    jumpy,
    l,
    n,
    p,
    t,
    term,
    v,
    written,
    x,
    y,
)

survival = arbitrary("survival", signs=frozenset({1}))
even, odd_valued = Symbol("even", even=True), Function("odd_valued", odd=True)
BY_PARTS = Eq(Integral(f(t) + t * f(t).diff(t), (t, a, b)), b * f(b) - a * f(a))
STEPS = [Fundamental(Area.of(t * f(t), t, a, b))]

PARTS = certified(BY_PARTS, steps=STEPS)
ORDER = certified(1 / x < 1, [x > 1])
SQUARE = certified(n**2 >= n)
DECLARED = certified(p + survival(x) > y, [y < 0])
PLANE = certified(equal(f(x, y), f(x, y)))


def function(old, body):
    return ((old(ZERO), Curve.of(term(body), t)),)


ANY = goal(p > 0)
CASES = [
    Case("values, all at once", Cite(ORDER, ((x, y + x),)), goal(1 / (x + y) < 1, x > 1, y > 0)),
    Case(
        "a function and its derivative, without capture",
        Cite(PARTS, ((a, ZERO), (b, x)), function(f, exp(a * t))),
        goal(Eq(Integral(exp(a * t) + a * t * exp(a * t), (t, 0, x)), x * exp(a * x))),
    ),
    Case("a hypothesis", Cite(ORDER, ((x, y),)), goal(1 / y < 1, y > 0), needs=y > 1),
    Case("a senseless value", Cite(PARTS, ((a, 1 / y),)), ANY, needs=Ne(y, 0)),
    Case("a symbol's declared sign", Cite(DECLARED, ((p, a),)), ANY, needs=a > 0),
    Case("a function's declared sign", Cite(DECLARED, (), function(survival, t)), ANY, needs=Greater(v)),
    Case("a kink", Cite(PARTS, (), function(f, Abs(t))), ANY, needs=Unequal(v)),
    Case("a jump", Cite(PARTS, (), function(f, Piecewise((1, t > 0), (0, True)))), ANY, refuses="not smooth"),
    Case("a real for a whole", Cite(SQUARE, ((n, HALF),)), ANY, refuses="needs a whole number"),
    Case("an even symbol", Cite(SQUARE, ((even, ONE),)), ANY, refuses="cannot be replaced"),
    Case("an opened variable", Cite(PARTS, ((v, ONE),)), ANY, refuses="cannot be replaced"),
    Case("a compound term", Cite(PARTS, ((f(a), ONE),)), ANY, refuses="cannot be replaced"),
    Case("an odd function", Cite(PARTS, (), function(odd_valued, t)), ANY, refuses="cannot be replaced"),
    Case("a function of two", Cite(PLANE, (), function(f, t)), ANY, refuses="function of one variable"),
    Case("a mere problem", Cite(Problem(x > 0)), ANY, refuses="not a theorem"),
]
MODULES = (test_rules, test_replacement, test_analysis, test_convergence, test_limits, test_tails)
ALL_CASES = [*CASES, *(case for module in MODULES for case in module.CASES)]


@pytest.mark.parametrize("case", CASES, ids=str)
def test_rule(case):
    case.check()


@sampled(20)
def test_cite_against_numbers(sample):
    body = sample.pick(lambda: sample.smooth(t), lambda: sample.smooth(t), lambda: sample.kinked(t))
    return sample.adds_only_truth(Cite(PARTS, ((a, sample.end()), (b, sample.end())), function(f, body)))


@pytest.mark.parametrize("rule", sorted(RULES, key=str), ids=lambda rule: rule.__name__)
def test_every_rule_is_seen_to_apply_to_fail_and_to_agree_with_numbers(rule):
    assert {case.applies for case in ALL_CASES if type(case.rule) is rule} == {True, False}
    tests = {*globals(), *(name for module in MODULES for name in vars(module))}
    assert f"test_{rule.__name__.lower()}_against_numbers" in tests


def words_of(message, module):
    if isinstance(message, ast.Name):
        return getattr(module, message.id)
    if isinstance(message, ast.JoinedStr):
        return "".join(part.value if isinstance(part, ast.Constant) else "_" for part in message.values)
    return message.value


def complaints(source):
    """Each message that a `require` in the source can give, with _ for what is filled in."""
    for node in ast.walk(ast.parse(inspect.getsource(source))):
        if isinstance(node, ast.Call) and getattr(node.func, "id", None) == "require":
            message = node.args[1]
            yield words_of(message, inspect.getmodule(source))


@pytest.mark.parametrize(
    "source",
    [
        *sorted(RULES, key=str),
        limits.LimitRule,
        replacement.admissible,
        replacement.specialised,
        convergence.unwrapped,
        growth.decays,
    ],
    ids=lambda s: s.__name__,
)
def test_every_complaint_of_a_rule_has_a_case(source):
    heard = {case.refuses for case in ALL_CASES if case.refuses}
    texts = (text.replace("not _", f"not {kind}") for text in complaints(source) for kind in Kind)
    assert [text for text in texts if not any(re.search(words, text) for words in heard)] == []


def test_every_rule_that_the_kernel_defines_is_listed():
    def descendants(kind):
        return {found for child in kind.__subclasses__() for found in (child, *descendants(child))}

    ours = {rule for rule in descendants(Rule) if rule.__module__.startswith(kernel.__name__)}
    assert ours - {limits.LimitRule} == RULES


def proof_of_parts():
    return certificate(Problem(BY_PARTS).goal(Context()), Introduce(), *STEPS)


def damaged(proof):
    """The proof with one node's last premise dropped, or doubled."""
    rule, premises = proof
    yield Proof(rule, (*premises, Proof(Arithmetic())))
    if premises:
        yield Proof(rule, premises[:-1])
    for index, premise in enumerate(premises):
        for other in damaged(premise):
            yield Proof(rule, (*premises[:index], other, *premises[index + 1 :]))


def test_a_certificate_with_a_premise_too_few_or_too_many_is_rejected():
    assert certify(Problem(BY_PARTS), proof_of_parts()).problem.claim == BY_PARTS
    forgeries = list(damaged(proof_of_parts()))
    assert len(forgeries) > 6
    for forgery in forgeries:
        with pytest.raises(Rejected, match="left without a proof"):
            certify(Problem(BY_PARTS), forgery)


@pytest.mark.parametrize(
    "rhs", [b * f(b) + a * f(a), b * f(b), a * f(a) - b * f(b), b * g(b) - a * g(a)], ids=str
)
def test_a_certificate_proves_no_other_claim(rhs):
    with pytest.raises(Rejected):
        certify(Problem(Eq(BY_PARTS.lhs, rhs)), proof_of_parts())


@pytest.mark.parametrize(
    "span", [Area.of(f(t), t, a, b), Area.of(t * f(t), t, ZERO, b), Area.of(t * g(t), t, a, b)], ids=str
)
def test_a_certificate_with_another_antiderivative_is_rejected(span):
    with pytest.raises(Rejected, match="does not follow"):
        certified(BY_PARTS, steps=[Fundamental(span)])


def test_a_certificate_needs_its_hypothesis():
    proof = certificate(ORDER.problem.goal(Context()))
    assert certify(ORDER.problem, proof)
    with pytest.raises(Rejected):
        certify(Problem(1 / x < 1, (x > 0,)), proof)


def test_a_claim_must_make_sense():
    with pytest.raises(Rejected):
        certified(equal(1 / x, 1 / x))
    assert certified(equal(1 / x, 1 / x), [Ne(x, 0)])


def test_a_conditional_theorem_keeps_its_conditions_when_cited():
    problem = Problem(equal(1 / x, 1 / x), conditions=(Ne(x, 0),))
    theorem = certify(problem, certificate(problem.goal(Context())))
    assert theorem.conditions == (Ne(x, 0),)
    Case("cited", Cite(theorem), ANY, needs=Ne(x, 0)).check()


@pytest.mark.parametrize("parent", [Rule, Arithmetic])
def test_a_home_made_rule_is_rejected(parent):
    class Trust(parent):
        def apply(self, goal):
            return []

    with pytest.raises(Rejected, match="not a rule of the kernel"):
        certify(Problem(x > 0), Proof(Trust()))


def test_a_root_with_facts_and_a_home_made_problem_are_rejected():
    class Easier(Problem):
        def goal(self, context):
            return ANY

    for problem, root in ((Problem(x > 0), context(x > 0)), (Easier(x > 0), None)):
        with pytest.raises(Rejected, match="not a fresh problem"):
            certify(problem, Proof(Arithmetic()), root)


SLOT, WHOLE_SLOT = Slot("z1"), Slot("z1", whole=True)
MALFORMED = {
    "a bound variable has escaped": [SLOT],
    "infinity is not a number": [oo, OMEGA, f(oo), Area(ONE, SLOT, -oo, ZERO)],
    "does not support": [I, pi, sin(x), Float(0.5), Integral(t, (t, 0, 1)), written(x + 1)],
    "does not support (log|exp|Abs|Floor|Branch|Area)": [
        log(x, 2, evaluate=False),
        Basic.__new__(exp, x, y),
        values.Abs(x, y),
        values.Floor(Greater(x)),
        Branch(x, x, y),
        Branch(Greater(x), x),
        Area(SLOT, SLOT, ZERO),
        values.Abs(Curve.of(t, t)),
    ],
    "a function is malformed": [
        arbitrary("forged", signs=p.signs, lineage=(f, (1,)))(x),
        arbitrary("forged", signs=p.signs, graded=l)(x),
        values.derived(f, (1, 0))(x),
        values.derived(f, (-1,))(x),
    ],
    "a function is misapplied": [f(), l(x, y), Basic.__new__(f, Greater(x))],
    "a normal form has escaped": [Primitive.of(f(t), t, x)],
    "does not support [zc]": [Symbol("z"), Symbol("z", imaginary=True), Function("complex")(x)],
    "a limit is malformed": [Lim(SLOT, SLOT, ZERO, x), Lim(WHOLE_SLOT, WHOLE_SLOT, ZERO, ONE)],
    "a bound variable is malformed": [
        Area(x, x, ZERO, ONE),
        Area(WHOLE_SLOT, WHOLE_SLOT, ZERO, ONE),
        Total(SLOT, SLOT, ZERO, ONE),
        Area(Area(SLOT, SLOT, ZERO, SLOT), SLOT, ZERO, ONE),
    ],
}


@pytest.mark.parametrize(("words", "part"), [(w, part) for w in MALFORMED for part in MALFORMED[w]], ids=str)
def test_a_rule_may_bring_only_terms_of_the_language(words, part):
    with pytest.raises(Rejected, match=words):
        certify(Problem(x > 0), Proof(Cases(Greater(part))))


@pytest.mark.parametrize(
    ("words", "fact"),
    [
        *(("does not support", fact) for fact in (All(x), Given(Greater(x)), Given(x, Greater(x)), x > 0)),
        ("does not support", Basic.__new__(Greater, x, y, ONE)),
        ("does not support", Every(SLOT, SLOT, ZERO, ONE)),
        ("a fact is malformed", Convergent(Area(SLOT, SLOT, ZERO, ONE))),
        ("a fact is malformed", Convergent(x)),
        ("a fact is malformed", HasLimit(x)),
        ("a fact is malformed", Tends(x, ONE)),
    ],
    ids=str,
)
def test_a_rule_may_bring_only_formulas_of_the_language(words, fact):
    with pytest.raises(Rejected, match=words):
        certify(Problem(x > 0), Proof(Have(fact)))


def test_a_rule_holds_nothing_that_the_check_could_miss():
    for points in ([I], (0.5,), {I}):
        with pytest.raises(Rejected, match="not a term"):
            certify(Problem(x > 0), Proof(Termwise(points)))


def test_an_antidifference_is_taken_only_at_a_whole_number():
    halfway = Primitive.of(f(n), n, x)
    with pytest.raises(Rejected, match="cannot end at a fraction"):
        certify(Problem(x > 0), Proof(Collect(((halfway, Equal(x)),))))


def test_the_multipliers_of_collect_are_checked_too():
    with pytest.raises(Rejected, match="does not support"):
        certify(Problem(x > 0), Proof(Collect(((I, Equal(x)),))))


def test_smoothness_counts_the_derivatives_of_the_proof_and_of_what_it_cites():
    assert PARTS.smoothness == {"f": 1}
    second = term(g(x).diff(x, 2))
    assert certified(g(x) > y, [g(x) > y + 1], [Have(Equal(second, second))]).smoothness == {"g": 2}
    assert certified(x > 0, [x > 1], [Cite(PARTS)]).smoothness == {"f": 1}


def test_smoothness_counts_a_derivative_that_cancels():
    second = Derivative(f(x), x, 2)
    assert certified(equal(Add(second, -second, evaluate=False), 0)).smoothness == {"f": 2}
    assert certified(equal(Add(f(x), -f(x), evaluate=False), 0)).smoothness == {"f": 0}


def test_smoothness_passes_to_the_functions_that_are_put_in():
    def cited(body):
        return certified(x > 0, [x > 1], [Cite(PARTS, (), function(f, body))]).smoothness["g"]

    assert cited(g(2 * t)) == 1
    assert cited(g(t).diff(t)) == 2
    assert cited(Integral(g(x), (x, 0, t))) == 0


def test_smoothness_counts_what_only_the_proof_of_a_cited_theorem_took():
    second = term(f(x).diff(x, 2))
    deep = certified(f(x) > y, [f(x) > y + 1], [Have(Equal(second, second))])
    steps = [Cite(deep, (), function(f, g(t)))]
    assert certified(g(x) > y, [g(x) > y + 1], steps).smoothness["g"] == 2


def test_smoothness_counts_the_derivatives_of_hopital_though_they_cancel():
    limit = term(Limit((f(x) + f(-x) - 2 * f(0)) / x, x, 0))
    steps = [limits.Evaluate(limit, ZERO), [limits.Hopital(term(Limit(x, x, 0)), 1)]]
    assert certified(x > 0, [x > 1], steps).smoothness == {"f": 1}


def test_smoothness_counts_the_derivatives_of_a_fact():
    fact = forall(Eq(f(t), g(t).diff(t)), (t, 0, 1))
    assert certified(x > 0, [x > 1, fact]).smoothness == {"f": 0, "g": 1}
    assert certified(x > 0, [x > 1, fact], [Differentiate(formula(fact))]).smoothness == {"f": 1, "g": 2}


def test_a_grade_is_not_a_function_of_the_theorem():
    theorem = certified(l(x).diff(x) <= 0, [smooth_at(l, x), smooth_at(bent, x)])
    assert theorem.smoothness == {"l": 1}
    assert theorem.kinds == {"bent": Kind.CONTINUOUS, "l": Kind.LIFE_TABLE}


def test_kinds_has_each_function_of_the_statement_even_if_it_cancels():
    claim = equal(Add(jumpy(x), -jumpy(x), evaluate=False), 0)
    assert certified(claim, [f(x) > 0], [Have(Equal(g(x), g(x)))]).kinds == {
        "f": "smooth",
        "jumpy": "piecewise",
    }


def test_a_theorem_is_widened_only_if_its_proof_holds_for_the_wider_kind():
    rate = Function("rate", real=True)
    claim = Eq(Integral(rate(t).diff(t), (t, a, b)), rate(b) - rate(a))

    def widened(kind):
        steps = [Fundamental(Area.of(arbitrary("rate", regularity=kind)(t), t, a, b))]
        return certified(claim, steps=steps, widened=((rate, kind),))

    assert widened(Kind.CONTINUOUS).kinds == {"rate": Kind.CONTINUOUS}
    with pytest.raises(Rejected, match="G may jump"):
        widened(Kind.PIECEWISE)


def test_a_theorem_about_a_smooth_function_says_nothing_of_its_namesake():
    namesake = arbitrary("f", regularity=Kind.PIECEWISE)
    claim = Eq(Integral(namesake(t) + t * namesake(t).diff(t), (t, a, b)), b * namesake(b) - a * namesake(a))
    assert certified(BY_PARTS, steps=[Cite(PARTS)])
    for functions in ((), function(namesake, namesake(t))):
        with pytest.raises(Rejected):
            certified(claim, steps=[Cite(PARTS, (), functions)])


def test_a_theorem_cannot_be_made_outside_the_kernel():
    false = Problem(x > 0)
    for seal in (None, True, object()):
        with pytest.raises(TypeError, match="only the kernel"):
            Theorem(false, {}, seal)
    with pytest.raises((TypeError, ValueError), match="seal"):
        dataclasses.replace(ORDER, problem=false)


def test_a_look_alike_cannot_be_cited():
    class Forged(Theorem):
        def __post_init__(self, seal):
            pass

    with pytest.raises(Rejected):
        certified(x > 0, steps=[Cite(Forged(Problem(x > 0), {}, None))])


@pytest.mark.parametrize("theorem", [ORDER, copy.copy(ORDER)], ids=["itself", "a copy"])
def test_a_theorem_cannot_be_changed(theorem):
    fields = [(theorem.problem, name) for name in ("claim", "given", "parts")]
    for owner, name in ((theorem, "problem"), *fields):
        with pytest.raises(dataclasses.FrozenInstanceError):
            setattr(owner, name, ())
        with pytest.raises(dataclasses.FrozenInstanceError):
            delattr(owner, name)
    with pytest.raises(TypeError):
        theorem.smoothness["f"] = 0


@pytest.mark.parametrize(
    "path", sorted(Path(kernel.__file__).parent.glob("*.py")), ids=lambda path: path.name
)
def test_the_kernel_imports_nothing_else_of_ours(path):
    imported = set()
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            imported |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            imported.add("." * node.level + (node.module or ""))
    outside = ("symbolic_pensions", "derivations", "tests", "importlib", ".")
    assert [m for m in imported if m.startswith(outside) and not m.startswith(kernel.__name__)] == []
