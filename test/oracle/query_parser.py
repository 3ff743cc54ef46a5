"""Indexes real text, parses query strings with Xapian's QueryParser, and runs them. See parser.test.ts for the shapes."""
import json
import sys
import tempfile

import xapian
from xapian import Query, QueryParser

FLAGS = {
    "boolean": "BOOLEAN", "booleanAnyCase": "BOOLEAN_ANY_CASE", "phrase": "PHRASE", "loveHate": "LOVEHATE",
    "pureNot": "PURE_NOT", "wildcard": "WILDCARD", "partial": "PARTIAL", "synonym": "SYNONYM",
    "autoSynonyms": "AUTO_SYNONYMS", "autoMultiwordSynonyms": "AUTO_MULTIWORD_SYNONYMS", "nGrams": "CJK_NGRAM",
}
STEM = {"none": "NONE", "some": "SOME", "someFullPos": "SOME_FULL_POS", "all": "ALL", "allZ": "ALL_Z"}
OPERATORS = {
    "and": Query.OP_AND, "or": Query.OP_OR, "xor": Query.OP_XOR, "max": Query.OP_MAX, "synonym": Query.OP_SYNONYM,
    "andNot": Query.OP_AND_NOT, "andMaybe": Query.OP_AND_MAYBE, "filter": Query.OP_FILTER,
    "phrase": Query.OP_PHRASE, "near": Query.OP_NEAR, "eliteSet": Query.OP_ELITE_SET,
}
LIMITS = {"error": Query.WILDCARD_LIMIT_ERROR, "mostFrequent": Query.WILDCARD_LIMIT_MOST_FREQUENT}
KEPT_ON_SECOND_READING = QueryParser.FLAG_CJK_NGRAM | QueryParser.FLAG_NO_POSITIONS


def encode(value):
    return value if isinstance(value, str) else xapian.sortable_serialise(value)


def index(db):
    generator = xapian.TermGenerator()
    generator.set_stemmer(xapian.Stem("en"))
    generator.set_stemming_strategy(getattr(generator, "STEM_" + STEM[request["stemStrategy"]]))
    unstemmed = xapian.TermGenerator()
    unstemmed.set_flags(unstemmed.FLAG_CJK_NGRAM)
    for record in request["records"]:
        doc = xapian.Document()
        generator.set_document(doc)
        for prefix, text in record["texts"]:
            generator.index_text(text, 1, prefix)
            generator.increase_termpos()
        unstemmed.set_document(doc)
        unstemmed.set_termpos(generator.get_termpos())
        unstemmed.index_text(record["unspaced"])
        for label in record["labels"]:
            doc.add_boolean_term(label)
        for slot, value in enumerate(record["values"]):
            doc.add_value(slot, encode(value))
        db.add_document(doc)
    for key, synonym in request["synonyms"]:
        db.add_synonym(key, synonym)
    for word, frequency in request["spellings"]:
        db.add_spelling(word, frequency)
    db.commit()


def parser_for(case):
    parser = QueryParser()
    parser.set_database(db)
    parser.set_stemmer(xapian.Stem("en"))
    parser.set_stemming_strategy(getattr(parser, "STEM_" + STEM[request["stemStrategy"]]))
    parser.set_default_op(OPERATORS[case["defaultOp"]])
    stopper = xapian.SimpleStopper()
    for word in case["stopWords"]:
        stopper.add(word)
    parser.set_stopper(stopper)
    for name, prefix in [("head", "S"), ("start", "S"), ("both", "S"), ("both", "XE")]:
        parser.add_prefix(name, prefix)
    parser.add_boolean_prefix("licence", "XL")
    parser.add_boolean_prefix("terms", "XL")
    parser.add_boolean_prefix("has", "K", "")
    parser.add_rangeprocessor(xapian.NumberRangeProcessor(0, "$", xapian.RP_REPEATED))
    parser.add_rangeprocessor(xapian.NumberRangeProcessor(1, "kg", xapian.RP_SUFFIX))
    parser.add_rangeprocessor(xapian.DateRangeProcessor(2, xapian.RP_DATE_PREFER_MDY if case["monthFirst"] else 0, 1970))
    parser.add_rangeprocessor(xapian.RangeProcessor(3, "word:"))
    return parser


def rebuild(node):
    """Our tree as Xapian's, so that both parsers can also be compared on one matcher."""
    kind = node["kind"]
    if kind == "term":
        return Query(node["term"], node["wqf"], node["position"])
    if kind in ("all", "nothing"):
        return Query.MatchAll if kind == "all" else Query.MatchNothing
    if kind == "scale":
        return Query(Query.OP_SCALE_WEIGHT, rebuild(node["child"]), node["factor"])
    if kind == "wildcard":
        return Query(Query.OP_WILDCARD, node["pattern"], node["limit"], LIMITS[node["onLimit"]], OPERATORS[node["combiner"]])
    if kind == "valueRange" and "end" in node:
        return Query(Query.OP_VALUE_RANGE, node["slot"], encode(node.get("begin", "")), encode(node["end"]))
    if kind == "valueRange":
        return Query(Query.OP_VALUE_GE, node["slot"], encode(node.get("begin", "")))
    return Query(OPERATORS[kind], [rebuild(child) for child in node["children"]], node.get("window", node.get("size", 0)))


def weights(query):
    enquire = xapian.Enquire(db)
    enquire.set_query(query)
    return {hit.docid: hit.weight for hit in enquire.get_mset(0, db.get_doccount())}


def weights_by_parts(query):
    """Xapian weighs each word and phrase alone, and the operators are applied here by their definitions."""
    rules = {
        Query.OP_AND: lambda found: None if None in found else sum(found),
        Query.OP_OR: lambda found: sum(filter(None, found)),
        Query.OP_MAX: lambda found: max(weight or 0 for weight in found),
        Query.OP_XOR: lambda found: sum(filter(None, found)) if (len(found) - found.count(None)) % 2 else None,
        Query.OP_AND_MAYBE: lambda found: None if found[0] is None else sum(filter(None, found)),
        Query.OP_AND_NOT: lambda found: found[0] if found[1:].count(None) == len(found) - 1 else None,
        Query.OP_FILTER: lambda found: None if None in found else found[0],
    }
    if query.get_type() not in rules:
        return weights(query)
    parts = [weights_by_parts(query.get_subquery(i)) for i in range(query.get_num_subqueries())]
    combined = {id: rules[query.get_type()]([part.get(id) for part in parts]) for id in set().union(*parts)}
    return {id: weight for id, weight in combined.items() if weight is not None}


def hits(query):
    return sorted((weights_by_parts if request["byParts"] else weights)(query).items())


def answer(case):
    parser = parser_for(case)
    flags = QueryParser.FLAG_SPELLING_CORRECTION | (0 if case["flags"]["positions"] else QueryParser.FLAG_NO_POSITIONS)
    for name, constant in FLAGS.items():
        flags |= getattr(QueryParser, "FLAG_" + constant) if case["flags"][name] else 0
    try:
        query = parser.parse_query(case["text"], flags, case["defaultPrefix"])
    except xapian.Error as error:
        return {"error": str(error)}
    plain = parser_for(case).parse_query(case["text"], flags & KEPT_ON_SECOND_READING, case["defaultPrefix"])
    return {
        "isPlainWords": str(plain) == str(query),
        "description": str(query),
        "hits": hits(query),
        "hitsOfOurs": hits(rebuild(case["ours"])) if "ours" in case else [],
        "terms": [term.decode() for term in query],
        "stopList": [word.decode() for word in parser.stoplist()],
        "corrected": parser.get_corrected_query_string().decode(),
    }


request = json.load(sys.stdin)
with tempfile.TemporaryDirectory() as folder:
    db = xapian.WritableDatabase(folder + "/db", xapian.DB_CREATE | xapian.DB_NO_SYNC)
    index(db)
    sys.stdout.write(json.dumps([answer(case) for case in request["cases"]]))
    db.close()
