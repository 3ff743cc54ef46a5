import java.io.*;
import java.nio.file.*;
import java.util.*;
import org.apache.lucene.analysis.core.WhitespaceAnalyzer;
import org.apache.lucene.document.*;
import org.apache.lucene.index.*;
import org.apache.lucene.search.*;
import org.apache.lucene.search.BooleanClause.Occur;
import org.apache.lucene.store.FSDirectory;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.Version;

/** Lucene as a program of protocol.ts: one segment, and no query cache. */
public class LucenePeer {
  static final int TOP = 10;
  static final ScoreDoc[] NO_HITS = {};
  static final Sort BY_SIZE = new Sort(new SortField("size", SortField.Type.LONG, true), SortField.FIELD_SCORE);

  record Clause(Occur occur, String[] words) {}

  record BenchQuery(String kind, List<Clause> clauses) {}

  /** {@code result} is the query's entry in a pass. */
  record Found(int result, ScoreDoc[] hits, Map<String, Integer> facets) {}

  /** Counts sections by ordinal, which is valid because the index has one segment. */
  static class SectionCounter extends SimpleCollector {
    SortedDocValues values;
    int[] counts;
    int total;

    @Override
    protected void doSetNextReader(LeafReaderContext context) throws IOException {
      values = context.reader().getSortedDocValues("section");
      counts = new int[values.getValueCount()];
    }

    @Override
    public void collect(int doc) throws IOException {
      total++;
      if (values.advanceExact(doc)) counts[values.ordValue()]++;
    }

    @Override
    public ScoreMode scoreMode() {
      return ScoreMode.COMPLETE_NO_SCORES;
    }

    Map<String, Integer> facets() throws IOException {
      Map<String, Integer> facets = new HashMap<>();
      for (int ordinal = 0; ordinal < counts.length; ordinal++) {
        if (counts[ordinal] > 0) facets.put(values.lookupOrd(ordinal).utf8ToString(), counts[ordinal]);
      }
      return facets;
    }
  }

  static Query combine(BenchQuery bench) {
    BooleanQuery.Builder builder = new BooleanQuery.Builder();
    for (Clause clause : bench.clauses) {
      String[] words = clause.words;
      Query part = words.length == 1 ? new TermQuery(new Term("text", words[0])) : new PhraseQuery("text", words);
      builder.add(part, clause.occur);
    }
    if (!bench.kind.equals("sort")) return builder.build();
    Query range = new IndexOrDocValuesQuery(
        LongPoint.newRangeQuery("size", 100, 5000), NumericDocValuesField.newSlowRangeQuery("size", 100, 5000));
    return new BooleanQuery.Builder().add(builder.build(), Occur.MUST).add(range, Occur.FILTER).build();
  }

  static Found search(IndexSearcher searcher, BenchQuery bench) throws IOException {
    Query query = combine(bench);
    if (bench.kind.equals("count")) return new Found(searcher.count(query), NO_HITS, null);
    if (bench.kind.equals("facet")) {
      SectionCounter counter = new SectionCounter();
      TopScoreDocCollector top = TopScoreDocCollector.create(TOP, Integer.MAX_VALUE);
      searcher.search(query, MultiCollector.wrap(top, counter));
      return new Found(counter.total, top.topDocs().scoreDocs, counter.facets());
    }
    ScoreDoc[] hits;
    if (bench.kind.equals("sort")) {
      hits = searcher.search(query, TOP, BY_SIZE).scoreDocs;
    } else {
      // Lucene would count a thousand matches before it began to prune.
      TopScoreDocCollector top = TopScoreDocCollector.create(TOP, TOP);
      searcher.search(query, top);
      hits = top.topDocs().scoreDocs;
    }
    return new Found(hits.length, hits, null);
  }

  static String answer(IndexSearcher searcher, BenchQuery bench) throws IOException {
    Found found = search(searcher, bench);
    StringJoiner ids = new StringJoiner(",", "[", "]");
    for (ScoreDoc hit : found.hits) ids.add('"' + searcher.doc(hit.doc).get("id") + '"');
    String answer = "{\"total\":" + searcher.count(combine(bench)) + ",\"ids\":" + ids;
    if (found.facets == null) return answer + "}";
    StringJoiner facets = new StringJoiner(",", "{", "}");
    found.facets.forEach((section, count) -> facets.add('"' + section + "\":" + count));
    return answer + ",\"facets\":" + facets + "}";
  }

  static String time(IndexSearcher searcher, List<BenchQuery> queries) throws IOException {
    double[] microseconds = new double[queries.size()];
    int[] results = new int[queries.size()];
    for (int n = 0; n < results.length; n++) {
      long start = System.nanoTime();
      results[n] = search(searcher, queries.get(n)).result;
      microseconds[n] = (System.nanoTime() - start) / 1e3;
    }
    return "{\"microseconds\":" + Arrays.toString(microseconds) + ",\"results\":" + Arrays.toString(results) + "}";
  }

  static void index(Path documents, Path target) throws IOException {
    long start = System.nanoTime();
    long committed;
    IndexWriterConfig config = new IndexWriterConfig(new WhitespaceAnalyzer())
        .setOpenMode(IndexWriterConfig.OpenMode.CREATE)
        .setRAMBufferSizeMB(256);
    try (IndexWriter writer = new IndexWriter(FSDirectory.open(target), config);
        BufferedReader in = Files.newBufferedReader(documents)) {
      for (String line; (line = in.readLine()) != null; ) {
        String[] fields = line.split("\t");
        long size = Long.parseLong(fields[3]);
        writer.addDocument(List.of(
            new StringField("id", fields[0], Field.Store.YES),
            new TextField("text", fields[1], Field.Store.NO),
            new SortedDocValuesField("section", new BytesRef(fields[2])),
            new LongPoint("size", size),
            new NumericDocValuesField("size", size)));
      }
      writer.commit();
      committed = System.nanoTime();
      writer.forceMerge(1);
    }
    double compactSeconds = (System.nanoTime() - committed) / 1e9;
    System.out.println("{\"seconds\":" + (committed - start) / 1e9 + ",\"compactSeconds\":" + compactSeconds + "}");
  }

  static Map<String, List<BenchQuery>> readQueries(Path path) throws IOException {
    Map<Character, Occur> signs = Map.of('+', Occur.MUST, '-', Occur.MUST_NOT, '?', Occur.SHOULD);
    Map<String, List<BenchQuery>> kinds = new HashMap<>();
    for (String line : Files.readAllLines(path)) {
      String[] fields = line.split("\t");
      if (fields.length < 3) continue;
      List<Clause> clauses = new ArrayList<>();
      for (String clause : fields[2].split(",")) {
        clauses.add(new Clause(signs.get(clause.charAt(0)), clause.substring(1).split(" ")));
      }
      kinds.computeIfAbsent(fields[0], kind -> new ArrayList<>()).add(new BenchQuery(fields[0], clauses));
    }
    return kinds;
  }

  static void serve(Path target, Path queriesFile) throws IOException {
    Map<String, List<BenchQuery>> kinds = readQueries(queriesFile);
    long start = System.nanoTime();
    IndexSearcher searcher = new IndexSearcher(DirectoryReader.open(FSDirectory.open(target)));
    searcher.setQueryCache(null);
    double opened = (System.nanoTime() - start) / 1e3;
    System.out.println("{\"version\":\"" + Version.LATEST + "\",\"openMicroseconds\":" + opened + "}");

    BufferedReader in = new BufferedReader(new InputStreamReader(System.in));
    for (String line; (line = in.readLine()) != null; ) {
      String[] request = line.split(" ");
      int from = Integer.parseInt(request[2]);
      List<BenchQuery> queries = kinds.get(request[1]).subList(from, from + Integer.parseInt(request[3]));
      if (request[0].equals("time")) {
        System.out.println(time(searcher, queries));
      } else {
        StringJoiner answers = new StringJoiner(",", "[", "]");
        for (BenchQuery query : queries) answers.add(answer(searcher, query));
        System.out.println(answers);
      }
    }
  }

  public static void main(String[] args) throws IOException {
    if (args[0].equals("index")) index(Path.of(args[1]), Path.of(args[2]));
    else serve(Path.of(args[1]), Path.of(args[2]));
  }
}
