import java.io.IOException;
import java.util.*;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.core.WhitespaceAnalyzer;
import org.apache.lucene.document.*;
import org.apache.lucene.index.*;
import org.apache.lucene.search.*;
import org.apache.lucene.search.BooleanClause.Occur;
import org.apache.lucene.util.BytesRef;

/** Lucene with the plain model. It is handed the words already split, and a timed search loads no ids. */
public class LucenePeer extends ProtocolPeer {
  static final Sort BY_SIZE = new Sort(new SortField("size", SortField.Type.LONG, true), SortField.FIELD_SCORE);

  @Override
  Analyzer analyzer() {
    return new WhitespaceAnalyzer();
  }

  @Override
  List<IndexableField> document(String[] row) {
    long size = Long.parseLong(row[3]);
    return List.of(
        new StringField("id", row[0], Field.Store.YES),
        new TextField("text", row[1], Field.Store.NO),
        new SortedDocValuesField("section", new BytesRef(row[2])),
        new LongPoint("size", size),
        new NumericDocValuesField("size", size));
  }

  static Query combine(BenchQuery bench) {
    BooleanQuery.Builder builder = new BooleanQuery.Builder();
    for (Clause clause : bench.clauses()) {
      String[] words = clause.words();
      Query part = words.length == 1 ? new TermQuery(new Term("text", words[0])) : new PhraseQuery("text", words);
      builder.add(part, clause.occur());
    }
    if (!bench.kind().equals("sort")) return builder.build();
    Query range = new IndexOrDocValuesQuery(
        LongPoint.newRangeQuery("size", 100, 5000), NumericDocValuesField.newSlowRangeQuery("size", 100, 5000));
    return new BooleanQuery.Builder().add(builder.build(), Occur.MUST).add(range, Occur.FILTER).build();
  }

  ScoreDoc[] hits(String kind, Query query) throws IOException {
    if (kind.equals("count")) return new ScoreDoc[0];
    return kind.equals("sort") ? searcher.search(query, new TopFieldCollectorManager(BY_SIZE, TOP, TOP)).scoreDocs : top(query);
  }

  @Override
  int run(BenchQuery bench) throws IOException {
    Query query = combine(bench);
    if (bench.kind().equals("count")) return searcher.count(query);
    int found = hits(bench.kind(), query).length;
    return bench.kind().equals("facet") ? countFacets(query, "section").total : found;
  }

  @Override
  String answer(BenchQuery bench) throws IOException {
    Query query = combine(bench);
    StoredFields stored = searcher.storedFields();
    StringJoiner ids = new StringJoiner(",", "[", "]");
    for (ScoreDoc hit : hits(bench.kind(), query)) ids.add('"' + stored.document(hit.doc).get("id") + '"');
    String answer = "{\"total\":" + searcher.count(query) + ",\"ids\":" + ids;
    if (!bench.kind().equals("facet")) return answer + "}";
    StringJoiner facets = new StringJoiner(",", "{", "}");
    countFacets(query, "section").facets.get(0).forEach((section, count) -> facets.add('"' + section + "\":" + count));
    return answer + ",\"facets\":" + facets + "}";
  }

  public static void main(String[] args) throws IOException {
    new LucenePeer().command(args);
  }
}
