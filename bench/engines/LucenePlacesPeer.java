import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.lucene.document.Document;
import org.apache.lucene.document.LatLonDocValuesField;
import org.apache.lucene.document.LatLonPoint;
import org.apache.lucene.document.SortedDocValuesField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.SortedDocValues;
import org.apache.lucene.search.FieldDoc;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.ScoreDoc;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.SimpleCollector;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FSDirectory;
import org.apache.lucene.util.BytesRef;

/**
 * Lucene's side of bench/navigation. Its arguments are the index's folder, a file of places and a file of centres.
 * It makes the index if there is none. Then, for each radius that follows (0 for the ten nearest), it prints the time
 * of every batch of centres and the answer for every centre, as a line of JSON.
 */
public class LucenePlacesPeer {
  static final int BATCH = 100;
  static final long WARM_UP_NANOS = 3_000_000_000L;

  /** Counts the matches by country, and keeps the first ten. The index is one segment. */
  static class Countries extends SimpleCollector {
    final int[] first = new int[10];
    SortedDocValues values;
    int[] counts;
    int total;

    @Override
    protected void doSetNextReader(LeafReaderContext context) throws IOException {
      values = context.reader().getSortedDocValues("country");
      counts = new int[values.getValueCount()];
    }

    @Override
    public void collect(int doc) throws IOException {
      if (total < first.length) first[total] = doc;
      total++;
      if (values.advanceExact(doc)) counts[values.ordValue()]++;
    }

    @Override
    public ScoreMode scoreMode() {
      return ScoreMode.COMPLETE_NO_SCORES;
    }
  }

  record Bucket(String value, int count) {}

  static void build(Directory directory, Path places) throws IOException {
    try (IndexWriter writer = new IndexWriter(directory, new IndexWriterConfig().setRAMBufferSizeMB(256))) {
      for (String line : Files.readAllLines(places)) {
        String[] cells = line.split("\t");
        double lat = Double.parseDouble(cells[0]), lon = Double.parseDouble(cells[1]);
        Document document = new Document();
        document.add(new LatLonPoint("place", lat, lon));
        document.add(new LatLonDocValuesField("place", lat, lon));
        document.add(new SortedDocValuesField("country", new BytesRef(cells[2])));
        writer.addDocument(document);
      }
      writer.forceMerge(1);
    }
  }

  /** The distance to the tenth nearest place, or how many places the facet counts within the radius. */
  @SuppressWarnings("deprecation")
  static double answer(IndexSearcher searcher, double[] centre, double radius) throws IOException {
    if (radius == 0) {
      ScoreDoc[] hits = LatLonPoint.nearest(searcher, "place", centre[0], centre[1], 10).scoreDocs;
      return (Double) ((FieldDoc) hits[hits.length - 1]).fields[0];
    }
    Countries countries = new Countries();
    searcher.search(LatLonPoint.newDistanceQuery("place", centre[0], centre[1], radius), countries);
    List<Bucket> buckets = new ArrayList<>();
    for (int i = 0; countries.counts != null && i < countries.counts.length; i++) {
      if (countries.counts[i] > 0) buckets.add(new Bucket(countries.values.lookupOrd(i).utf8ToString(), countries.counts[i]));
    }
    buckets.sort((a, b) -> b.count - a.count);
    int sum = 0;
    for (Bucket bucket : buckets) sum += bucket.count;
    return sum;
  }

  public static void main(String[] args) throws IOException {
    Directory directory = FSDirectory.open(Path.of(args[0]));
    if (!DirectoryReader.indexExists(directory)) build(directory, Path.of(args[1]));
    IndexSearcher searcher = new IndexSearcher(DirectoryReader.open(directory));
    searcher.setQueryCache(null);
    double[][] centres = Files.readAllLines(Path.of(args[2])).stream()
        .map(line -> Arrays.stream(line.split("\t")).mapToDouble(Double::parseDouble).toArray())
        .toArray(double[][]::new);
    int half = centres.length / 2;
    for (int arg = 3; arg < args.length; arg++) {
      double radius = Double.parseDouble(args[arg]);
      long warm = System.nanoTime() + WARM_UP_NANOS;
      for (int i = 0; System.nanoTime() < warm; i++) answer(searcher, centres[half + i % half], radius);
      double[] batches = new double[half / BATCH], answers = new double[half];
      for (int batch = 0; batch < batches.length; batch++) {
        long start = System.nanoTime();
        for (int i = batch * BATCH; i < (batch + 1) * BATCH; i++) answers[i] = answer(searcher, centres[i], radius);
        batches[batch] = (System.nanoTime() - start) / 1e3 / BATCH;
      }
      System.out.println("{\"batches\":" + Arrays.toString(batches) + ",\"answers\":" + Arrays.toString(answers) + "}");
    }
  }
}
