from sympy import Derivative, Eq, Lambda, Sum

from symbolic_pensions import (
    Derivation,
    chain,
    forall,
    function,
    part,
    quantity,
    step,
    symbol,
    uniform_deaths,
)
from symbolic_pensions.document.build import Build

x, a, r = symbol("x"), symbol("a"), symbol("r")
n, k = symbol("n", integer=True), symbol("k", integer=True)
f, g = function("f"), function("g")


def built(paper):
    return Build([paper], spot_checks=False, jobs=1).files()


def test_a_declaration_is_printed_once_at_the_top_and_again_in_each_fragment():
    paper, weight = Derivation("memo", "Memo"), function("w", "w_{#1}", positive=True)
    paper.theorem("1", "One", Sum(weight(k), (k, 0, n)) > 0, given=[n >= 0])
    paper.theorem("2", "Two", n**2 >= n)
    files = built(paper)
    top, body = files["memo.tex"].split("Theorem 1.")
    assert r"Whole: \(n\). Positive: \(w_{k}\)." in top and "Whole" not in body
    assert r"Whole: \(n\)." in files["fragments/memo/2.tex"]
    assert "Positive" in files["fragments/memo/1.tex"] and "Positive" not in files["fragments/memo/2.tex"]


def test_a_life_table_and_its_uniform_deaths_are_printed_in_words():
    l = function("l", "l_{#1}", kind="life_table")
    paper = Derivation("memo", "Memo", assumptions={"The usual rule.": uniform_deaths(l)})
    paper.theorem("1", "One", l(x) ** 2 + 1 >= 2 * l(x))
    top = built(paper)["memo.tex"].split("Theorem 1.")[0]
    assert r"Life table: \(l_{x}\)." in top and "has uniform deaths" in top


def test_a_name_declared_in_two_ways_is_declared_with_its_theorem():
    paper, real = Derivation("memo", "Memo"), symbol("n")
    paper.theorem("1", "Whole numbers", n**2 >= n)
    paper.difference("2", "Any numbers", real**2 >= real)
    top, body = built(paper)["memo.tex"].split("Theorem 1.")
    theorem, refutation = body.split("Refutation 2.")
    assert "Whole:" not in top + refutation and r"Whole: \(n\)." in theorem
    assert "It is not always true that" in refutation


def test_a_line_with_no_reason_gives_what_it_cites():
    paper = Derivation("memo", "Memo")
    square = paper.theorem("1", "Square", Eq((x + 1) ** 2, x**2 + 2 * x + 1))
    steps = [step(x**2 + 1 >= 2 * x), step(x + 1 > x / 2 - x**2)]
    link = chain((x + 1) ** 2).at_least(2 * x, using=square)
    paper.theorem("2", "Bound", (x + 1) ** 2 > 2 * x - 1, proof=[*steps, link])
    tex = built(paper)["memo.tex"]
    assert "{by (1)" in tex and r"We have \(x^{2} + 1 \ge 2 x\). Also \(x + 1 >" in tex


def test_a_special_case_is_numbered_but_is_no_part_of_the_model():
    paper = Derivation("memo", "Memo", assumptions={"Positive.": x > 0}, cases={"Large.": x > 1})
    paper.theorem("1", "One", x**2 > x, given=[x > 1])
    assert "Assume A2." in built(paper)["memo.tex"] and paper.assumptions == (x > 0,)


def test_facts_over_one_range_share_it():
    paper = Derivation("memo", "Memo")
    signs = [forall(f(x) > 0, (x, a, r)), forall(g(x) > 0, (x, a, r)), forall(g(x) < 1, (x, 0, r))]
    paper.theorem("1", "One", f(a) + g(a) > 0, given=[a < r, signs])
    (entry,) = Build([paper], spot_checks=False, jobs=1).appendices()[0].entries()
    assert [fact.text for fact in entry.hypotheses] == [
        "a < r",
        "forall(f(x) > 0 and g(x) > 0, x, a, r)",
        "forall(g(x) < 1, x, 0, r)",
    ]


def test_neighbouring_bounds_are_chained():
    paper = Derivation("memo", "Memo")
    paper.theorem("1", "One", a < r + n**2, given=[x > a, x <= r, n > 0])
    assert r"Assume \(a < x \le r\) and \(n > 0\)." in built(paper)["memo.tex"]


def test_a_paper_with_a_source_calls_its_false_formulas_differences():
    paper = Derivation("memo", "Memo", citation="Bowers (1979).")
    paper.difference("1", "Slip", x > 0)
    assert "Differences from the transcription" in built(paper)["memo.tex"]


def test_a_line_that_is_the_statement_again_prints_only_its_reason():
    paper, square = Derivation("memo", "Memo"), Eq((x + 1) ** 2, x**2 + 2 * x + 1)
    paper.theorem("1", "One", square, proof=chain(square.rhs).equals(square.lhs, "complete the square"))
    paper.theorem("2", "Two", square, proof=chain(square.lhs).equals(square.rhs))
    paper.theorem("3", "Three", square, proof=[step(x + 1 > x / 2 - x**2), step(square, "expand")])
    entries = Build([paper], spot_checks=False, jobs=1).appendices()[0].entries()
    endings = [str(entry.parts[0].proof[-1].words) for entry in entries]
    assert endings == ["Complete the square.", "Collect terms.", "The result follows (expand)."]


def test_a_part_does_not_read_as_under_the_condition_of_the_one_before():
    paper = Derivation("memo", "Memo")
    paper.theorem("1", "One", [part(x**3 > 0, given=x > 0), x**2 + 1 >= 2 * x])
    assert "(b)~Without that condition," in built(paper)["memo.tex"]


def test_each_name_in_the_table_of_notation_can_be_typed():
    age, other = symbol("y", meaning="an age"), symbol("y", meaning="a year")
    twice, v = quantity("twice", x, 2 * x, meaning="double"), quantity("v", (), age / 2, meaning="half")
    paper = Derivation("memo", "Memo", vocabulary=[age])
    paper.definition("1", "One", [twice(age), v, twice(other)])
    assert paper.vocabulary == {"y": age, "twice": twice, "v": v}
    (appendix,) = Build([paper], spot_checks=False, jobs=1).appendices()
    typed = {row.meaning: row.name for row in appendix.notation}
    assert typed == {"double": "twice", "half": "v", "an age": "y", "a year": ""}


def test_a_part_gives_a_standing_assumption_by_number_but_not_in_its_fragment():
    paper = Derivation("memo", "Memo", assumptions={"It is positive.": x > 0})
    paper.theorem("1", "One", [x**2 + 1 >= 2 * x, part(x**3 > 0, given=x > 0)])
    files = built(paper)
    assert (
        "Under A1," in files["memo.tex"]
        and r"\eqref{memo:1:b} assumes \(x > 0\)." in files["fragments/memo/1.tex"]
    )


def test_small_print_lists_only_the_citations_that_the_proof_does_not_name():
    paper = Derivation("memo", "Memo")
    one, two = (paper.theorem(label, "T", x**2 + 1 >= sign * 2 * x) for label, sign in (("1", 1), ("2", -1)))
    paper.theorem("3", "T", x**2 + 2 > 2 * x, proof=chain(x**2 + 1).at_least(2 * x, using=one), using=two)
    assert "Uses (2)." in built(paper)["memo.tex"]


def test_parts_with_one_proof_share_it():
    paper = Derivation("memo", "Memo")
    claims = [x**2 + 1 >= 2 * x, x**2 + 4 >= 4 * x, x**2 + 9 >= 6 * x]
    reasons = ["a square", "a square", "another square"]
    parts = [part(claim, proof=step(claim, why)) for claim, why in zip(claims, reasons, strict=True)]
    paper.theorem("1", "One", parts)
    tex = built(paper)["memo.tex"]
    assert r"Proof of \textup{(a), (b)}." in tex and tex.count("A square.") == 1


def test_smoothness_is_stated_for_the_theorems_own_functions_as_it_applies_them():
    paper, t = Derivation("memo", "Memo"), symbol("t")
    rule = paper.theorem("1", "One", Eq(Derivative(f(x) ** 2, x), 2 * f(x) * f(x).diff(x)))
    claim = Eq(Derivative(g(t) ** 2, t), 2 * g(t) * g(t).diff(t))
    paper.theorem("2", "Two", claim, using=rule.at({f: Lambda(t, g(t)), x: t}))
    assert r"Needs one derivative of \(g(t)\)." in built(paper)["fragments/memo/2.tex"]
