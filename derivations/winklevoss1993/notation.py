"""The glossary, generated from the vocabulary."""

from symbolic_pensions import Section
from symbolic_pensions.actuarial.discrete.glossary import GLOSSARY

section = Section(
    "Glossary",
    "Winklevoss's symbols, with the few that we add. The meanings are in our own words. Where our copy of "
    "his glossary is illegible, we have chosen the superscript. A symbol marked as notation only has no "
    "definition.",
)
for topic, terms in GLOSSARY.items():
    section.glossary(topic, terms)
