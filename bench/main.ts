import { writeFileSync } from 'node:fs';
import { availableParallelism, cpus, totalmem } from 'node:os';
import { cachePath } from './harness/cache.js';
import { Run } from './harness/run.js';
import { progress } from './report/progress.js';
import { commitCost, smallCommits } from './scenarios/commits.js';
import { indexing } from './scenarios/indexing.js';
import { memory } from './scenarios/memory.js';
import { opening } from './scenarios/opening.js';
import { postgres } from './scenarios/postgres.js';
import { queries } from './scenarios/queries.js';
import { realistic } from './scenarios/realistic.js';
import { tenfold } from './scenarios/tenfold.js';
import { parseSettings } from './settings.js';

/** In running order. Indexing is first because the others search what it builds. */
const SCENARIOS: Record<string, (run: Run) => Promise<void>> = {
  indexing,
  queries,
  realistic,
  'small-commits': smallCommits,
  'commit-cost': commitCost,
  opening,
  memory,
  postgres,
  tenfold,
};

const run = new Run(parseSettings(Object.keys(SCENARIOS)));
const machine = `${availableParallelism()} cores of ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB`;
run.report.note(`Measured on ${machine}, with Node ${process.versions.node}.`);
for (const name of run.settings.scenarios) {
  // One broken scenario should not cost the figures of the others.
  await SCENARIOS[name](run).catch((error: Error) => run.report.failure(`${name}: ${error.message}`));
}
const path = cachePath('results', 'report.md');
writeFileSync(path, run.report.finish());
progress(`The report is in ${path}`);
process.exitCode = run.report.failed ? 1 : 0;
