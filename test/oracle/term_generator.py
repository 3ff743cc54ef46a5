"""Indexes texts with Xapian's TermGenerator, and prints each one's terms with their wdf and positions."""
import json
import sys

import xapian

STEM = {"none": "STEM_NONE", "some": "STEM_SOME", "someFullPos": "STEM_SOME_FULL_POS", "all": "STEM_ALL", "allZ": "STEM_ALL_Z"}
STOP = {"none": "STOP_NONE", "stemmed": "STOP_STEMMED", "all": "STOP_ALL"}


def index(case):
    generator = xapian.TermGenerator()
    generator.set_stemmer(xapian.Stem(case["stemmer"]))
    generator.set_stemming_strategy(getattr(generator, STEM[case["stemStrategy"]]))
    stopper = xapian.SimpleStopper()
    for word in case["stopWords"]:
        stopper.add(word)
    generator.set_stopper(stopper)
    generator.set_stopper_strategy(getattr(generator, STOP[case["stopStrategy"]]))
    generator.set_max_word_length(case["maxWordLength"])
    if case["nGrams"]:
        generator.set_flags(generator.FLAG_CJK_NGRAM)
    document = xapian.Document()
    generator.set_document(document)
    for piece in case["pieces"]:
        add = generator.index_text if piece["positions"] else generator.index_text_without_positions
        add(piece["text"], piece["wdf"], piece["prefix"])
        generator.increase_termpos()
    return {
        "terms": [{"term": t.term.decode(), "wdf": t.wdf, "positions": list(t.positer)} for t in document.termlist()],
        "termPosition": generator.get_termpos(),
    }


json.dump([index(case) for case in json.load(sys.stdin)], sys.stdout)
