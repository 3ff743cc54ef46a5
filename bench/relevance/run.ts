// Prints nDCG@10 for each task. Arguments are weighting schemes to show beside the default, such as 'bm25 1.2 0 1 0.75'.
import { existsSync } from 'node:fs';
import { sharedData } from '../../test/support/locations.js';
import { evaluate, TYPED } from './evaluate.js';
import { cranfieldTasks, debianTasks, judgedTasks } from './tasks.js';

const files = ['cranfield.json.gz', 'cacm.json.gz', 'debian.jsonl.gz'].map((name) => sharedData(name));
const [cranfield, cacm, debian] = files;
const missing = files.filter((path) => !existsSync(path));
if (missing.length > 0) {
  console.error(`The relevance benchmark needs ${missing.join(' and ')}. docs/ranking.md describes the files.`);
  process.exit(1);
}

const weightings = [undefined, TYPED, ...process.argv.slice(2)];
const row = (...cells: readonly (string | number)[]): void => console.log(`| ${cells.join(' | ')} |`);
row('Task', 'Questions', ...weightings.map((weighting) => weighting ?? 'Default'));
row('---', '---', ...weightings.map(() => '---'));
for (const task of [...cranfieldTasks(cranfield), ...judgedTasks('CACM', cacm), ...debianTasks(debian)]) {
  const scores = await evaluate(task, task.kind === 'search' ? weightings : weightings.toSpliced(1, 1));
  const cells = scores.map(({ all, halves }) => `${all.toFixed(3)} (${halves.map((x) => x.toFixed(3)).join(', ')})`);
  row(task.name, task.questions.length, ...(task.kind === 'search' ? cells : cells.toSpliced(1, 0, '')));
}
