"""The claims of outside.jsonl and of practice.py, by name. Each is a typed claim and its hypotheses.

The first restate lemmas of Ito's Coq and Isabelle libraries, and formulas of textbooks and research papers.
Their labels are model-labelled.
"""

import json
from pathlib import Path

from tests.claims import practice

ROWS = [json.loads(line) for line in Path(__file__).with_suffix(".jsonl").read_text("utf8").splitlines()]
TRUE = {row["name"]: (row["claim"], *row["given"]) for row in ROWS if row["holds"]} | practice.TRUE

# True, and not proved outright.
OUT_OF_REACH = {
    "endowment_reserve_nonnegative",
    "entropy_de_moivre",
    "slope of the insurance in age",
    "curtate below complete",
    "complete below curtate and one",
    "alpha and beta for life",
    "whole life tends to continuous, on a table",
}
