// `npm run bench:import [FOLDER...]`: how long a new process takes to load the package in this checkout, and in each
// other built checkout that is named. The runs alternate, so a change in the machine's load touches them all alike.
import { execFileSync } from 'node:child_process';
import { median } from './harness/statistics.js';

const RUNS = 21;
const LOADS = ["await import('xapling')", "require('xapling')", "await import('xapling/web')"];

function milliseconds(load: string, cwd: string): number {
  const timed = `const start = performance.now(); ${load}; process.stdout.write(String(performance.now() - start));`;
  return Number(execFileSync(process.execPath, ['-e', `(async () => { ${timed} })()`], { cwd, encoding: 'utf8' }));
}

const folders = ['.', ...process.argv.slice(2)];
console.log(`Milliseconds on Node ${process.version}, as the median of ${RUNS} processes`);
for (const load of LOADS) {
  const runs = Array.from({ length: RUNS }, () => folders.map((folder) => milliseconds(load, folder)));
  const medians = folders.map((folder, i) => `${median(runs.map((run) => run[i])).toFixed(0)} in ${folder}`);
  console.log(`${load.padEnd(30)}${medians.join(', ')}`);
}
