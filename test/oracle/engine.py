"""Builds a Xapian database from a history of writes, and answers questions about it. See engine.ts for the shapes."""
import itertools
import json
import sys
import tempfile

import xapian
from xapian import Query

NUMBER_SLOT = 0
GROUPS = {
    "and": Query.OP_AND, "or": Query.OP_OR, "xor": Query.OP_XOR, "max": Query.OP_MAX, "synonym": Query.OP_SYNONYM,
    "andNot": Query.OP_AND_NOT, "andMaybe": Query.OP_AND_MAYBE, "filter": Query.OP_FILTER,
    "phrase": Query.OP_PHRASE, "near": Query.OP_NEAR, "eliteSet": Query.OP_ELITE_SET,
}
LIMITS = {
    "error": Query.WILDCARD_LIMIT_ERROR, "first": Query.WILDCARD_LIMIT_FIRST,
    "mostFrequent": Query.WILDCARD_LIMIT_MOST_FREQUENT,
}
SCHEMES = {
    "bm25": xapian.BM25Weight, "bm25+": xapian.BM25PlusWeight, "bool": xapian.BoolWeight, "coord": xapian.CoordWeight,
    "dph": xapian.DPHWeight, "ifb2": xapian.IfB2Weight, "ineb2": xapian.IneB2Weight, "inl2": xapian.InL2Weight,
    "pl2": xapian.PL2Weight, "tfidf": xapian.TfIdfWeight, "trad": xapian.TradWeight,
}
sources = []  # A query does not keep its posting sources alive.


def encode(value):
    return value if isinstance(value, str) else xapian.sortable_serialise(value)


def decode(slot, value):
    return xapian.sortable_unserialise(value) if slot == NUMBER_SLOT else value.decode()


def write(db, commits):
    """Ours are in order of last write, so a replaced document takes a new docid."""
    docids = {}
    for commit in commits:
        for change in commit:
            if change["id"] in docids:
                db.delete_document(docids.pop(change["id"]))
            if "words" not in change:
                continue
            doc = xapian.Document()
            for position, word in enumerate(change["words"], 1):
                doc.add_posting(word, position)
            doc.add_boolean_term(change["label"])
            doc.add_boolean_term(f"Q{change['id']}")
            for slot, value in enumerate(change["values"]):
                if value is not None:
                    doc.add_value(slot, encode(value))
            docids[change["id"]] = db.add_document(doc)
        db.commit()
    return docids


def source(tree):
    if tree["op"] == "valueWeight":
        return xapian.ValueWeightPostingSource(tree["slot"])
    if tree["op"] == "fixedWeight":
        return xapian.FixedWeightPostingSource(tree["weight"])
    mapped = xapian.ValueMapPostingSource(tree["slot"])
    mapped.set_default_weight(tree["defaultWeight"])
    for value, weight in tree["weights"]:
        mapped.add_mapping(value, weight)
    return mapped


def query(tree, optional=False):
    op = tree["op"]
    optional = optional or op in ("or", "xor", "max", "eliteSet", "andMaybe")
    if op == "term":
        return Query(tree["term"], tree["wqf"])
    if op == "all":
        return Query.MatchAll
    if op == "nothing":
        return Query.MatchNothing
    if op == "scale":
        return Query(Query.OP_SCALE_WEIGHT, query(tree["child"], optional), tree["factor"])
    if op == "wildcard":
        return Query(Query.OP_WILDCARD, tree["pattern"], tree["limit"], LIMITS[tree["onLimit"]], GROUPS[tree["combiner"]])
    if op == "valueRange":
        return Query(Query.OP_VALUE_RANGE, tree["slot"], encode(tree["begin"]), encode(tree["end"]))
    if op in ("valueGe", "valueLe"):
        return Query(Query.OP_VALUE_GE if op == "valueGe" else Query.OP_VALUE_LE, tree["slot"], encode(tree["value"]))
    if op == "max":
        # Xapian merges an OR into the MAX above it, against its manual. Scaling there and back keeps them apart.
        doubled = [Query(Query.OP_SCALE_WEIGHT, query(child, optional), 2) for child in tree["children"]]
        return Query(Query.OP_SCALE_WEIGHT, Query(Query.OP_MAX, doubled), 0.5)
    if op in ("phrase", "near") and optional:
        return run_alone(tree)
    if op in GROUPS:
        return Query(GROUPS[op], [query(child, optional) for child in tree["children"]], tree.get("parameter", 0))
    sources.append(source(tree))
    return Query(sources[-1])


def run_alone(tree):
    """Among optional operands, Xapian can weigh a phrase that does not match, or miss one that does. Alone it is right."""
    children = [query(child) for child in tree["children"]]
    enquire = xapian.Enquire(db)
    enquire.set_query(Query(GROUPS[tree["op"]], children, tree["parameter"]))
    matches = [f"Q{ids[hit.docid]}" for hit in enquire.get_mset(0, db.get_doccount())]
    return Query(Query.OP_FILTER, Query(Query.OP_AND, children), Query(Query.OP_OR, matches or ["nowhere"]))


def rset(ids):
    marked = xapian.RSet()
    for id in ids:
        marked.add_document(docids[id])
    return marked


def search(question):
    enquire = xapian.Enquire(db)
    enquire.set_query(query(question["tree"]))
    name, *parameters = question.get("weight", "bm25").split()
    enquire.set_weighting_scheme(SCHEMES[name](*(parameters if name == "tfidf" else map(float, parameters))))
    sort = question.get("sort")
    if sort:
        {
            "value": enquire.set_sort_by_value,
            "valueThenRelevance": enquire.set_sort_by_value_then_relevance,
            "relevanceThenValue": enquire.set_sort_by_relevance_then_value,
        }[sort["by"]](sort["slot"], sort["descending"])
    if question.get("documentOrder") == "descending":
        enquire.set_docid_order(enquire.DESCENDING)
    if "collapse" in question:
        enquire.set_collapse_key(question["collapse"]["slot"], question["collapse"]["max"])
    enquire.set_cutoff(question.get("percentCutoff", 0), question.get("weightCutoff", 0))
    spy = xapian.ValueCountMatchSpy(question.get("countSlot", 0))
    if "countSlot" in question:
        enquire.add_matchspy(spy)
    size = db.get_doccount()
    try:
        mset = enquire.get_mset(0, size, size, rset(question.get("rset", [])))
    except xapian.WildcardError:
        return {"refused": True, "count": 0, "hits": [], "counts": []}
    return {
        "count": mset.size(),
        "hits": [[ids[hit.docid], hit.weight, hit.percent] for hit in itertools.islice(mset, question.get("top"))],
        "counts": [[decode(question["countSlot"], item.term), item.termfreq] for item in spy.values()],
    }


def expand(question):
    enquire = xapian.Enquire(db)
    enquire.set_query(Query(Query.OP_OR, question["terms"]))
    enquire.set_expansion_scheme(question["scheme"], question["k"])
    flags = enquire.INCLUDE_QUERY_TERMS if question["includeQueryTerms"] else 0
    decider = xapian.ExpandDeciderFilterPrefix(question["prefix"])
    eset = enquire.get_eset(100000, rset(question["rset"]), flags, decider, question["minWeight"])
    return [[item.term.decode(), item.weight] for item in eset]


def contents(question):
    def values(slot):
        found = [decode(slot, item.value) for item in db.valuestream(slot)]
        return {"frequency": db.get_value_freq(slot), "lowest": min(found), "highest": max(found)}

    return {
        "documentCount": db.get_doccount(),
        "totalLength": db.get_total_length(),
        "averageLength": db.get_avlength(),
        "terms": [[item.term.decode(), item.termfreq, db.get_collection_freq(item.term)] for item in db.allterms()],
        "postings": [[[ids[item.docid], item.wdf] for item in db.postlist(term)] for term in question["terms"]],
        "documents": [
            {
                "length": db.get_doclength(docids[id]),
                "terms": [
                    {"term": item.term.decode(), "wdf": item.wdf, "positions": list(item.positer)}
                    for item in db.termlist(docids[id])
                ],
            }
            for id in question["ids"]
        ],
        "values": [values(slot) for slot in question["slots"]],
    }


request = json.load(sys.stdin)
with tempfile.TemporaryDirectory() as folder:
    db = xapian.WritableDatabase(folder + "/db", xapian.DB_CREATE | xapian.DB_NO_SYNC)
    docids = write(db, request["commits"])
    ids = {docid: id for id, docid in docids.items()}
    answer = {"search": search, "expand": expand, "contents": contents}[request["kind"]]
    sys.stdout.write(json.dumps([answer(question) for question in request["questions"]]))
    db.close()
