import { postgresPrograms } from '../../test/support/locations.js';
import { PostgresServer } from '../../test/support/postgres.js';
import type { Corpus } from '../corpus/corpus.js';
import { SEVEN_KINDS } from '../corpus/workload.js';
import type { IndexReport } from '../engines/protocol.js';
import { TSVECTOR, XAPLING, type Engine } from '../engines/registry.js';
import { compareAnswers } from '../harness/compare.js';
import { timeRatios, type Measurement } from '../harness/measure.js';
import { needDebianPackages } from '../harness/prerequisites.js';
import type { Run } from '../harness/run.js';
import { mean } from '../harness/statistics.js';
import { progress } from '../report/progress.js';
import { figure } from '../report/report.js';
import { meanRatio, timingTable } from '../report/timing-table.js';

/** Room for the whole tsvector table and its bitmaps, which PostgreSQL's small defaults would deny it. */
const SETTINGS = { shared_buffers: '1GB', work_mem: '64MB', maintenance_work_mem: '512MB' };
const COLD_QUERIES = 10;

/** Xapling on a real PostgreSQL server, beside itself on SQLite and beside PostgreSQL's own search. */
export async function postgres(run: Run): Promise<void> {
  if (!postgresPrograms()) needDebianPackages('postgresql');
  const server = await PostgresServer.create(SETTINGS);
  try {
    for (const corpus of await run.corpora()) await compare(run, corpus, server);
  } finally {
    await server.destroy();
  }
}

async function compare(run: Run, corpus: Corpus, server: PostgresServer): Promise<void> {
  const { report } = run;
  report.heading(`PostgreSQL: ${corpus.name}`);

  async function indexAndMeasure(engine: Engine, label: string): Promise<[string, Measurement]> {
    const target = await server.createDatabase();
    progress(`Indexing ${corpus.name} in PostgreSQL with ${engine.name}`);
    const { seconds } = await run.command<IndexReport>(engine, 'index', corpus.plainFile, target);
    // Otherwise the server would be writing the new index out while queries are timed.
    await server.query('checkpoint');
    report.note(`${label} indexed in ${figure(seconds)} s.`);
    return [target, await run.measure(engine, corpus, { target })];
  }

  const expected = await run.measure(XAPLING, corpus);
  const [url, ours] = await indexAndMeasure(XAPLING, 'Xapling on PostgreSQL');
  const [, theirs] = await indexAndMeasure(TSVECTOR, TSVECTOR.label);
  const rows = [['Xapling on PostgreSQL', ours] as const, [`${TSVECTOR.label} ${theirs.version}`, theirs] as const];
  timingTable(report, [['Xapling on SQLite', expected], ...rows], SEVEN_KINDS);
  for (const [label, actual] of rows) {
    compareAnswers(report, { title: `${label} beside Xapling on SQLite`, corpus, actual, expected });
  }

  const args = [url, corpus.queriesFile, String(COLD_QUERIES), ...ours.kinds.keys()];
  const trips = await run.command<number[]>(XAPLING, 'roundTrips', ...args);
  report.note(`A cold query sent ${figure(mean(trips))} statements on average, and ${Math.max(...trips)} at most.`);
  const name = `${corpus.name}: warm time on PostgreSQL beside SQLite`;
  report.target(`${name}, geometric mean`, meanRatio(ours, expected, SEVEN_KINDS), { atMost: 1.5 });
  report.target(`${name}, worst kind`, Math.max(...timeRatios(ours, expected, SEVEN_KINDS).values()), { atMost: 1.5 });
  report.target(`${corpus.name}: round trips of a cold query, at most`, Math.max(...trips), { atMost: 5 }, '');
}
