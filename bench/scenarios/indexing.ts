import { LUCENE, XAPIAN, XAPLING, type Engine } from '../engines/registry.js';
import type { BuiltIndex, Run } from '../harness/run.js';
import { figure, megabytes } from '../report/report.js';

/** Indexing speed, the size on disk, and the longest that Xapling holds the event loop. */
export async function indexing(run: Run): Promise<void> {
  const { report, settings } = run;
  for (const corpus of await run.corpora()) {
    report.heading(`Indexing: ${corpus.name}, ${figure(corpus.size)} documents`);
    const built = new Map<Engine, BuiltIndex>();
    for (const engine of settings.engines) {
      if (!engine.inMemory) built.set(engine, await run.freshIndex(engine, corpus));
    }
    report.table(
      ['Engine', 'Seconds to commit', 'Documents a second', 'Seconds to compact', 'MB on disk'],
      [...built].map(([{ label }, { seconds, compactSeconds, bytes }]) => [
        label,
        ...[seconds, corpus.size / seconds, compactSeconds, megabytes(bytes)].map(figure),
      ]),
    );
    if (settings.reuse) report.note("The peers' figures are those recorded when their cached indexes were built.");

    const [xapling, lucene, xapian] = [XAPLING, LUCENE, XAPIAN].map((engine) => built.get(engine));
    if (!xapling) continue;
    const { name } = corpus;
    report.note(`Xapling's peak resident memory was ${figure(megabytes(xapling.peakBytes!))} MB.`);
    if (xapian) {
      report.target(`${name}: indexing speed beside Xapian`, xapian.seconds / xapling.seconds, { atLeast: 3 });
      report.target(`${name}: size beside Xapian`, xapling.bytes / xapian.bytes, { atMost: 1 / 3 });
    }
    if (lucene) {
      report.target(`${name}: indexing speed beside Lucene`, lucene.seconds / xapling.seconds, { atLeast: 1.25 });
      report.target(`${name}: size beside Lucene`, xapling.bytes / lucene.bytes, { atMost: 1.6 });
    }
    report.target(`${name}: longest event-loop stall`, xapling.longestStallMs!, { atMost: 100 }, ' ms');
  }
}
