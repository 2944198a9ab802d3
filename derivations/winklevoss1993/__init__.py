"""The standard definitions behind the glossary of Winklevoss (1993), and what follows from them."""

from symbolic_pensions import Derivation
from symbolic_pensions.actuarial.discrete.ages import j, k, r, x, y
from symbolic_pensions.actuarial.discrete.glossary import GLOSSARY
from symbolic_pensions.actuarial.discrete.interest import i

from . import annuities, assumptions, illustration, leaving, methods, notation, order, plan, reporting, tables

paper = Derivation(
    "winklevoss1993",
    "Pension mathematics at whole ages",
    citation="Winklevoss (1993), Pension Mathematics with Numerical Illustrations, second edition.",
    says="We have seen only the glossary and index of the book. The notation is his. The definitions are the "
    "standard ones behind each entry, and may differ from his in timing. The numbering is ours. His symbols "
    "are in the closing glossary; the table below has only those that our proofs add.",
    assumptions={
        "Interest is above minus 100%.": assumptions.interest,
        "The pension has a finite value.": assumptions.pension_converges,
        "The member is in service.": assumptions.in_service,
    },
    vocabulary=[
        *(
            term if not getattr(term, "arity", term.is_Function) else type(term)
            for topic in GLOSSARY.values()
            for term in topic.values()
        ),
        j,
        k,
    ],
    hints={r: 65, y: [25, 30], x: [40, 52], i: [0.04, 0.08]},
    sections=[
        module.section
        for module in (tables, annuities, methods, order, leaving, plan, reporting, illustration, notation)
    ],
)
