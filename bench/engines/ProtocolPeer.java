import java.io.*;
import java.nio.file.*;
import java.util.*;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.index.*;
import org.apache.lucene.search.*;
import org.apache.lucene.search.BooleanClause.Occur;
import org.apache.lucene.store.FSDirectory;
import org.apache.lucene.util.Version;

/** Lucene as a program of protocol.ts, with no query cache. A subclass gives the documents and the searches. */
abstract class ProtocolPeer {
  static final int TOP = 10;

  record Clause(Occur occur, String[] words) {}

  record BenchQuery(String kind, String text, List<Clause> clauses) {}

  IndexSearcher searcher;
  private DirectoryReader reader;
  private IndexWriter writer;
  private boolean written;

  abstract Analyzer analyzer();

  /** The document for one row of the corpus. Its first cell is the id. */
  abstract List<IndexableField> document(String[] row);

  /** The timed work. Returns the query's entry in a pass. */
  abstract int run(BenchQuery query) throws IOException;

  /** An Answer of protocol.ts, as JSON. */
  String answer(BenchQuery query) throws IOException {
    throw new UnsupportedOperationException("This peer gives no answers to compare.");
  }

  /** The best ten. By default Lucene would count a thousand matches before it began to prune. */
  ScoreDoc[] top(Query query) throws IOException {
    return searcher.search(query, new TopScoreDocCollectorManager(TOP, TOP)).scoreDocs;
  }

  /** Counts the matches by their values in some fields, by ordinal within each segment. */
  static class FacetCounter extends SimpleCollector {
    final List<Map<String, Integer>> facets = new ArrayList<>();
    int total;
    private final String[] fields;
    private final SortedDocValues[] values;
    private final int[][] counts;

    FacetCounter(String... fields) {
      this.fields = fields;
      values = new SortedDocValues[fields.length];
      counts = new int[fields.length][];
      for (int n = 0; n < fields.length; n++) facets.add(new HashMap<>());
    }

    @Override
    protected void doSetNextReader(LeafReaderContext context) throws IOException {
      for (int n = 0; n < fields.length; n++) {
        values[n] = context.reader().getSortedDocValues(fields[n]);
        counts[n] = new int[values[n].getValueCount()];
      }
    }

    @Override
    public void collect(int doc) throws IOException {
      total++;
      for (int n = 0; n < values.length; n++) if (values[n].advanceExact(doc)) counts[n][values[n].ordValue()]++;
    }

    @Override
    public void finish() throws IOException {
      for (int n = 0; n < values.length; n++) {
        for (int ordinal = 0; ordinal < counts[n].length; ordinal++) {
          if (counts[n][ordinal] == 0) continue;
          facets.get(n).merge(values[n].lookupOrd(ordinal).utf8ToString(), counts[n][ordinal], Integer::sum);
        }
      }
    }

    @Override
    public ScoreMode scoreMode() {
      return ScoreMode.COMPLETE_NO_SCORES;
    }
  }

  /** A pass of its own without scores, beside a pruned ranking, is quicker than one pass that does both. */
  @SuppressWarnings("deprecation")
  FacetCounter countFacets(Query query, String... fields) throws IOException {
    FacetCounter counter = new FacetCounter(fields);
    searcher.search(query, counter);
    return counter;
  }

  private void use(DirectoryReader next) throws IOException {
    if (reader != null) reader.close();
    searcher = new IndexSearcher(reader = next);
    searcher.setQueryCache(null);
  }

  private String time(List<BenchQuery> queries) throws IOException {
    double[] microseconds = new double[queries.size()];
    int[] results = new int[queries.size()];
    for (int n = 0; n < results.length; n++) {
      long start = System.nanoTime();
      if (written) use(DirectoryReader.openIfChanged(reader));
      written = false;
      results[n] = run(queries.get(n));
      microseconds[n] = (System.nanoTime() - start) / 1e3;
    }
    return "{\"microseconds\":" + Arrays.toString(microseconds) + ",\"results\":" + Arrays.toString(results) + "}";
  }

  private void replace(String[] row) throws IOException {
    if (writer == null) writer = new IndexWriter(reader.directory(), new IndexWriterConfig(analyzer()));
    writer.updateDocument(new Term("id", row[0]), document(row));
    writer.commit();
    written = true;
  }

  private void index(Path documents, Path target) throws IOException {
    long start = System.nanoTime();
    long committed;
    IndexWriterConfig config =
        new IndexWriterConfig(analyzer()).setOpenMode(IndexWriterConfig.OpenMode.CREATE).setRAMBufferSizeMB(256);
    try (IndexWriter bulk = new IndexWriter(FSDirectory.open(target), config);
        BufferedReader in = Files.newBufferedReader(documents)) {
      for (String line; (line = in.readLine()) != null; ) bulk.addDocument(document(line.split("\t")));
      bulk.commit();
      committed = System.nanoTime();
      bulk.forceMerge(1);
    }
    double compactSeconds = (System.nanoTime() - committed) / 1e9;
    System.out.println("{\"seconds\":" + (committed - start) / 1e9 + ",\"compactSeconds\":" + compactSeconds + "}");
  }

  private static Map<String, List<BenchQuery>> readQueries(Path path) throws IOException {
    Map<Character, Occur> signs = Map.of('+', Occur.MUST, '-', Occur.MUST_NOT, '?', Occur.SHOULD);
    Map<String, List<BenchQuery>> kinds = new HashMap<>();
    for (String line : Files.readAllLines(path)) {
      String[] fields = line.split("\t");
      List<Clause> clauses = new ArrayList<>();
      for (String clause : fields.length < 3 ? new String[0] : fields[2].split(",")) {
        clauses.add(new Clause(signs.get(clause.charAt(0)), clause.substring(1).split(" ")));
      }
      kinds.computeIfAbsent(fields[0], kind -> new ArrayList<>()).add(new BenchQuery(fields[0], fields[1], clauses));
    }
    return kinds;
  }

  private void serve(Path target, Path queriesFile) throws IOException {
    Map<String, List<BenchQuery>> kinds = readQueries(queriesFile);
    long start = System.nanoTime();
    use(DirectoryReader.open(FSDirectory.open(target)));
    double opened = (System.nanoTime() - start) / 1e3;
    System.out.println("{\"version\":\"" + Version.LATEST + "\",\"openMicroseconds\":" + opened + "}");

    BufferedReader in = new BufferedReader(new InputStreamReader(System.in));
    for (String line; (line = in.readLine()) != null; ) {
      if (line.startsWith("replace ")) {
        replace(line.substring("replace ".length()).split("\t"));
        System.out.println("{}");
        continue;
      }
      String[] request = line.split(" ");
      int from = Integer.parseInt(request[2]);
      List<BenchQuery> queries = kinds.get(request[1]).subList(from, from + Integer.parseInt(request[3]));
      if (request[0].equals("time")) {
        System.out.println(time(queries));
      } else {
        StringJoiner answers = new StringJoiner(",", "[", "]");
        for (BenchQuery query : queries) answers.add(answer(query));
        System.out.println(answers);
      }
    }
    if (writer != null) writer.close();
  }

  void command(String[] args) throws IOException {
    if (args[0].equals("index")) index(Path.of(args[1]), Path.of(args[2]));
    else serve(Path.of(args[1]), Path.of(args[2]));
  }
}
