import java.io.IOException;
import java.util.*;
import org.apache.lucene.analysis.*;
import org.apache.lucene.analysis.en.EnglishAnalyzer;
import org.apache.lucene.analysis.miscellaneous.PerFieldAnalyzerWrapper;
import org.apache.lucene.analysis.standard.StandardAnalyzer;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.document.*;
import org.apache.lucene.index.*;
import org.apache.lucene.queries.mlt.MoreLikeThis;
import org.apache.lucene.search.*;
import org.apache.lucene.search.BooleanClause.Occur;
import org.apache.lucene.search.spell.*;
import org.apache.lucene.search.uhighlight.*;
import org.apache.lucene.util.BytesRef;

/**
 * Lucene doing the work of xapling-realistic.ts. Title and body are stemmed and stored, and one more field holds the
 * words as they were written, for prefixes and spelling.
 */
public class LuceneRealisticPeer extends ProtocolPeer {
  static final int TITLE_WEIGHT = 5, SIMILAR_TERMS = 40, SNIPPET_LENGTH = 200;
  static final FieldType WORDS = new FieldType(TextField.TYPE_NOT_STORED);

  static {
    WORDS.setIndexOptions(IndexOptions.DOCS_AND_FREQS);
  }

  final Analyzer analyzer =
      new PerFieldAnalyzerWrapper(new EnglishAnalyzer(CharArraySet.EMPTY_SET), Map.of("words", new StandardAnalyzer()));
  final DirectSpellChecker speller = new DirectSpellChecker();
  final UnifiedHighlighter highlighter = UnifiedHighlighter.builderWithoutSearcher(analyzer)
      .withBreakIterator(() -> LengthGoalBreakIterator.createClosestToLength(
          java.text.BreakIterator.getWordInstance(Locale.ROOT), SNIPPET_LENGTH, 0.5f))
      .build();

  @Override
  Analyzer analyzer() {
    return analyzer;
  }

  @Override
  List<IndexableField> document(String[] row) {
    long size = Long.parseLong(row[5]);
    return List.of(
        new StringField("id", row[0], Field.Store.YES),
        new TextField("title", row[1], Field.Store.YES),
        new TextField("body", row[2], Field.Store.YES),
        new Field("words", row[1] + " " + row[2], WORDS),
        new StringField("section", row[3], Field.Store.YES),
        new SortedDocValuesField("section", new BytesRef(row[3])),
        new StringField("priority", row[4], Field.Store.YES),
        new SortedDocValuesField("priority", new BytesRef(row[4])),
        new LongField("size", size, Field.Store.YES));
  }

  /** Every word, in the title or the body. With {@code partial}, the last is only the start of one. */
  Query parse(String text, boolean partial) throws IOException {
    BooleanQuery.Builder all = new BooleanQuery.Builder();
    int end = partial ? text.lastIndexOf(' ') + 1 : text.length();
    try (TokenStream tokens = analyzer.tokenStream("body", text.substring(0, end))) {
      CharTermAttribute stem = tokens.addAttribute(CharTermAttribute.class);
      tokens.reset();
      while (tokens.incrementToken()) {
        BooleanQuery.Builder either = new BooleanQuery.Builder();
        either.add(new BoostQuery(new TermQuery(new Term("title", stem.toString())), TITLE_WEIGHT), Occur.SHOULD);
        either.add(new TermQuery(new Term("body", stem.toString())), Occur.SHOULD);
        all.add(either.build(), Occur.MUST);
      }
      tokens.end();
    }
    if (partial) all.add(new PrefixQuery(new Term("words", text.substring(end))), Occur.MUST);
    return all.build();
  }

  Query similarTo(String id) throws IOException {
    Query source = new TermQuery(new Term("id", id));
    MoreLikeThis like = new MoreLikeThis(searcher.getIndexReader());
    like.setAnalyzer(analyzer);
    like.setFieldNames(new String[] {"title", "body"});
    like.setMinTermFreq(1);
    like.setMinDocFreq(2);
    like.setMaxQueryTerms(SIMILAR_TERMS);
    return new BooleanQuery.Builder().add(like.like(top(source)[0].doc), Occur.MUST).add(source, Occur.MUST_NOT).build();
  }

  @Override
  int run(BenchQuery bench) throws IOException {
    String kind = bench.kind();
    if (kind.equals("spelling")) {
      return speller.suggestSimilar(new Term("words", bench.text()), 1, searcher.getIndexReader()).length;
    }
    boolean page = kind.equals("page");
    Query query = kind.equals("similar") ? similarTo(bench.text()) : parse(bench.text(), !page);
    if (page && countFacets(query, "section", "priority").total == 0) return 0;
    StoredFields stored = searcher.storedFields();
    int shown = 0;
    for (ScoreDoc hit : top(query)) {
      Document document = stored.document(hit.doc);
      Object snippet = page ? highlighter.highlightWithoutSearcher("body", query, document.get("body"), 1) : "";
      if (!(snippet + document.get("title")).isEmpty()) shown++;
    }
    return shown;
  }

  public static void main(String[] args) throws IOException {
    new LuceneRealisticPeer().command(args);
  }
}
