// Xapian as a program of protocol.ts. A first argument of `plain` or `realistic` chooses the model.
#include <xapian.h>

#include <chrono>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <map>
#include <vector>

using namespace std;
using Xapian::Query;

namespace {

constexpr Xapian::valueno SECTION = 0, SIZE = 1, PRIORITY = 2;
constexpr Xapian::doccount TOP = 10;
constexpr int TITLE_WEIGHT = 5, SIMILAR_TERMS = 40, SNIPPET_LENGTH = 200;

double now() { return chrono::duration<double>(chrono::steady_clock::now().time_since_epoch()).count(); }

vector<string> split(const string& text, char separator) {
  vector<string> parts;
  size_t start = 0;
  for (size_t end; (end = text.find(separator, start)) != string::npos; start = end + 1) {
    parts.push_back(text.substr(start, end - start));
  }
  parts.push_back(text.substr(start));
  return parts;
}

// Prints `items` with commas between them.
template <class Items, class Print>
void join(const Items& items, Print print) {
  const char* separator = "";
  for (auto item = items.begin(); item != items.end(); ++item, separator = ",") {
    cout << separator;
    print(item);
  }
}

struct Clause {
  char sign;
  vector<string> words;
};

struct BenchQuery {
  string kind, text;
  vector<Clause> clauses;
};

void build(bool realistic, const string& documents, const string& target) {
  const string uncompacted = target + ".uncompacted";
  const double start = now();
  Xapian::WritableDatabase db(uncompacted, Xapian::DB_CREATE_OR_OVERWRITE);
  Xapian::TermGenerator generator;
  if (realistic) {
    generator.set_stemmer(Xapian::Stem("en"));
    generator.set_database(db);
    generator.set_flags(Xapian::TermGenerator::FLAG_SPELLING);
  }
  ifstream in(documents);
  for (string line; getline(in, line);) {
    const auto fields = split(line, '\t');
    Xapian::Document document;
    generator.set_document(document);
    generator.index_text(fields[1], realistic ? TITLE_WEIGHT : 1);
    if (realistic) {
      generator.increase_termpos();
      generator.index_text(fields[2]);
      document.add_value(PRIORITY, fields[4]);
    }
    document.set_data(realistic ? line : fields[0]);
    document.add_boolean_term("Q" + fields[0]);
    document.add_value(SECTION, fields[realistic ? 3 : 2]);
    document.add_value(SIZE, Xapian::sortable_serialise(stod(fields.back())));
    db.add_document(document);
  }
  db.commit();
  const double committed = now();
  db.close();
  Xapian::Database(uncompacted).compact(target);
  cout << "{\"seconds\":" << committed - start << ",\"compactSeconds\":" << now() - committed << "}" << endl;
  filesystem::remove_all(uncompacted);
}

class Searcher {
 public:
  explicit Searcher(const string& target) : db(target), stemmer("en") {
    parser.set_database(db);
    parser.set_stemmer(stemmer);
    parser.set_default_op(Query::OP_AND);
  }

  long plain(const BenchQuery& query) {
    const bool exact = query.kind == "count" || query.kind == "facet";
    const auto mset = search(query, exact);
    return exact ? mset.get_matches_estimated() : mset.size();
  }

  // The top ten come from the very search that is timed; only the total comes from an exhaustive one.
  void answer(const BenchQuery& query) {
    cout << "{\"total\":" << search(query, true).get_matches_estimated();
    const auto mset = search(query, query.kind == "facet");
    cout << ",\"ids\":[";
    join(mset, [](auto& hit) { cout << '"' << hit.get_document().get_data() << '"'; });
    cout << "],\"weights\":[";
    join(mset, [](auto& hit) { cout << hit.get_weight(); });
    cout << "]";
    if (query.kind == "facet") {
      cout << ",\"facets\":{";
      join(facets, [](auto& facet) { cout << '"' << facet->first << "\":" << facet->second; });
      cout << "}";
    }
    cout << "}";
  }

  long realistic(const BenchQuery& query) {
    if (query.kind == "spelling") {
      return !db.term_exists(query.text) && !db.get_spelling_suggestion(query.text).empty();
    }
    Xapian::Enquire enquire(db);
    Xapian::ValueCountMatchSpy sections(SECTION), priorities(PRIORITY);
    const bool page = query.kind == "page";
    if (query.kind == "similar") {
      enquire.set_query(similarTo(query.text));
    } else {
      const unsigned partial = page ? 0 : Xapian::QueryParser::FLAG_PARTIAL;
      enquire.set_query(parser.parse_query(query.text, Xapian::QueryParser::FLAG_PHRASE | partial));
    }
    if (page) {
      enquire.add_matchspy(&sections);
      enquire.add_matchspy(&priorities);
    }
    const auto mset = enquire.get_mset(0, TOP, page ? db.get_doccount() : 0);
    facets.clear();
    for (const auto* spy : {&sections, &priorities}) {
      for (auto value = spy->top_values_begin(TOP); value != spy->top_values_end(TOP); ++value) {
        facets.emplace_back(*value, value.get_termfreq());
      }
    }
    for (auto hit = mset.begin(); hit != mset.end(); ++hit) {
      const auto fields = split(hit.get_document().get_data(), '\t');
      if (page) mset.snippet(fields[2], SNIPPET_LENGTH, stemmer);
    }
    return mset.size();
  }

 private:
  Xapian::Database db;
  Xapian::Stem stemmer;
  Xapian::QueryParser parser;
  vector<pair<string, Xapian::doccount>> facets;

  static Query combine(const vector<Clause>& clauses) {
    vector<Query> required, optional, excluded;
    for (const auto& [sign, words] : clauses) {
      auto& group = sign == '+' ? required : sign == '-' ? excluded : optional;
      group.push_back(words.size() == 1 ? Query(words[0]) : Query(Query::OP_PHRASE, words.begin(), words.end()));
    }
    Query query(Query::OP_OR, optional.begin(), optional.end());
    if (!required.empty()) {
      const Query all(Query::OP_AND, required.begin(), required.end());
      query = optional.empty() ? all : Query(Query::OP_AND_MAYBE, all, query);
    }
    if (excluded.empty()) return query;
    return Query(Query::OP_AND_NOT, query, Query(Query::OP_OR, excluded.begin(), excluded.end()));
  }

  Xapian::MSet search(const BenchQuery& bench, bool exact) {
    Xapian::Enquire enquire(db);
    Xapian::ValueCountMatchSpy spy(SECTION);
    Query query = combine(bench.clauses);
    if (bench.kind == "sort") {
      const Query range(Query::OP_VALUE_RANGE, SIZE, Xapian::sortable_serialise(100), Xapian::sortable_serialise(5000));
      query = Query(Query::OP_FILTER, query, range);
      enquire.set_sort_by_value_then_relevance(SIZE, true);
    }
    if (bench.kind == "facet") enquire.add_matchspy(&spy);
    if (bench.kind == "count") enquire.set_weighting_scheme(Xapian::BoolWeight());
    enquire.set_query(query);
    auto mset = enquire.get_mset(0, bench.kind == "count" ? 0 : TOP, exact ? db.get_doccount() : 0);
    facets.clear();
    for (auto value = spy.values_begin(); value != spy.values_end(); ++value) {
      facets.emplace_back(*value, value.get_termfreq());
    }
    return mset;
  }

  Query similarTo(const string& id) {
    Xapian::RSet source;
    source.add_document(*db.postlist_begin("Q" + id));
    const Xapian::ExpandDeciderFilterPrefix stems("Z");
    const auto terms = Xapian::Enquire(db).get_eset(SIMILAR_TERMS, source, &stems);
    vector<string> words;
    for (auto term = terms.begin(); term != terms.end(); ++term) words.push_back(*term);
    return Query(Query::OP_AND_NOT, Query(Query::OP_OR, words.begin(), words.end()), Query("Q" + id));
  }
};

map<string, vector<BenchQuery>> readQueries(const string& path) {
  map<string, vector<BenchQuery>> kinds;
  ifstream in(path);
  for (string line; getline(in, line);) {
    const auto fields = split(line, '\t');
    BenchQuery query{fields[0], fields[1], {}};
    for (const auto& clause : split(fields[2], ',')) {
      if (!clause.empty()) query.clauses.push_back({clause[0], split(clause.substr(1), ' ')});
    }
    kinds[query.kind].push_back(query);
  }
  return kinds;
}

void serve(bool realistic, const string& target, const string& queriesFile) {
  auto kinds = readQueries(queriesFile);
  const double opening = now();
  Searcher searcher(target);
  const double opened = (now() - opening) * 1e6;
  cout << "{\"version\":\"" << Xapian::version_string() << "\",\"openMicroseconds\":" << opened << "}" << endl;

  string request, kind;
  for (size_t from, count; cin >> request >> kind >> from >> count;) {
    const vector<BenchQuery> queries(kinds[kind].begin() + from, kinds[kind].begin() + from + count);
    if (request == "answer") {
      cout << "[";
      join(queries, [&](auto& query) { searcher.answer(*query); });
      cout << "]" << endl;
      continue;
    }
    vector<double> microseconds;
    vector<long> results;
    for (const auto& query : queries) {
      const double start = now();
      const long result = realistic ? searcher.realistic(query) : searcher.plain(query);
      microseconds.push_back((now() - start) * 1e6);
      results.push_back(result);
    }
    cout << "{\"microseconds\":[";
    join(microseconds, [](auto& value) { cout << *value; });
    cout << "],\"results\":[";
    join(results, [](auto& value) { cout << *value; });
    cout << "]}" << endl;
  }
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 5) {
    cerr << "Usage: xapian-peer plain|realistic (index DOCUMENTS TARGET | query TARGET QUERIES)\n";
    return 2;
  }
  cout.precision(17);
  try {
    (string(argv[2]) == "index" ? build : serve)(string(argv[1]) == "realistic", argv[3], argv[4]);
  } catch (const Xapian::Error& error) {
    cerr << error.get_description() << "\n";
    return 1;
  }
}
