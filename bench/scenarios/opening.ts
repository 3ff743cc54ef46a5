import { CORPUS_NAMES } from '../corpus/corpus.js';
import type { Opened } from '../engines/protocol.js';
import { XAPLING } from '../engines/registry.js';
import { EngineProcess } from '../harness/engine-process.js';
import type { Run } from '../harness/run.js';
import { median } from '../harness/statistics.js';
import { figure } from '../report/report.js';

const PROCESSES = 11;

/** Opening plus a first query, each time in a new process and with another AND query. */
export async function opening(run: Run): Promise<void> {
  run.report.heading('Opening and a first query');
  const rows: string[][] = [];
  const totals: number[] = [];
  for (const name of CORPUS_NAMES) {
    const corpus = await run.corpus(name);
    const command = [...XAPLING.command(), ...(await run.queryArguments(XAPLING, corpus))];
    const [opens, firsts]: number[][] = [[], []];
    for (let query = 0; query < PROCESSES; query++) {
      const engine = new EngineProcess(command);
      opens.push((await engine.read<Opened>()).openMicroseconds / 1e3);
      firsts.push((await engine.time('and', 1, query)).microseconds[0] / 1e3);
      await engine.close();
    }
    const total = median(opens.map((open, n) => open + firsts[n]));
    totals.push(total);
    rows.push([corpus.name, ...[median(opens), median(firsts), total].map(figure)]);
  }
  run.report.table(['Median ms', 'Open', 'First query', 'Both'], rows);
  run.report.target('open and first query, prose beside the catalogue', totals[1] / totals[0], { atMost: 3 });
}
