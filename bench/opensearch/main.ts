// What an index on OpenSearch costs: `npm run bench -- opensearch [load] [queries] [--copies 1,10] [--queries 30]`.
// It starts a node, unless XAPLING_OPENSEARCH_URL names a server, where `queries` can use the indexes of an earlier run.
import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { isDeepStrictEqual, parseArgs, promisify } from 'node:util';
import { Client } from '@opensearch-project/opensearch';
import { SearchConnection } from 'xapling';
import { OpenSearchCluster, rawRequest } from '../../test/support/opensearch.js';
import { Corpus } from '../corpus/corpus.js';
import { SEVEN_KINDS, type BenchQuery } from '../corpus/workload.js';
import { mean } from '../harness/statistics.js';
import { figure, megabytes, Report } from '../report/report.js';
import type { LoadReport } from './load.js';
import { NAMESPACE } from './model.js';
import { byHand, throughXapling, type Asker } from './queries.js';

const ROUNDS = 4;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { copies: { type: 'string', default: '1,10' }, queries: { type: 'string', default: '30' } },
});
const stages = positionals.length > 0 ? positionals : ['load', 'queries'];
const report = new Report();

async function serverCpuSeconds(url: string): Promise<number> {
  type Stats = { nodes: Record<string, { process: { cpu: { total_in_millis: number } } }> };
  const { nodes } = await rawRequest<Stats>(url, 'GET', '/_nodes/stats/process');
  return Object.values(nodes).reduce((sum, node) => sum + node.process.cpu.total_in_millis / 1000, 0);
}

async function load(url: string, corpus: Corpus): Promise<string[]> {
  const before = await serverCpuSeconds(url);
  const program = fileURLToPath(new URL('load.js', import.meta.url));
  const { stdout } = await promisify(execFile)(process.execPath, [program, url, corpus.name, corpus.plainFile]);
  const { documents, seconds, cpuSeconds, peakBytes } = JSON.parse(stdout) as LoadReport;
  const serverSeconds = (await serverCpuSeconds(url)) - before;
  // Until a flush of the server's, the files of merged segments still count.
  await rawRequest(url, 'POST', `/${NAMESPACE}.${corpus.name}/_flush`);
  type Stats = { _all: { primaries: { store: { size_in_bytes: number } } } };
  const { _all } = await rawRequest<Stats>(url, 'GET', `/${NAMESPACE}.${corpus.name}/_stats/store`);
  if (documents !== corpus.size) report.failure(`${corpus.name} has ${documents} of its ${corpus.size} documents.`);
  report.target(`${corpus.name}: peak memory of the Node process`, megabytes(peakBytes), { atMost: 300 }, ' MB');
  const each = [1e6 * cpuSeconds, 1e6 * serverSeconds, _all.primaries.store.size_in_bytes].map(
    (all) => all / documents,
  );
  return [documents, seconds, megabytes(peakBytes), ...each].map(figure);
}

/** The mean of each asker's best time for each query. They take turns at going first. */
async function time(askers: readonly Asker[], queries: readonly BenchQuery[]): Promise<number[]> {
  const best = askers.map(() => queries.map(() => Infinity));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [q, query] of queries.entries()) {
      for (const a of round % 2 ? [1, 0] : [0, 1]) {
        const start = performance.now();
        await askers[a](query);
        best[a][q] = Math.min(best[a][q], performance.now() - start);
      }
    }
  }
  return best.map(mean);
}

async function compare(url: string, corpus: Corpus): Promise<void> {
  const index = `${NAMESPACE}.${corpus.name}`;
  // The server would answer a repeated count from its cache.
  await rawRequest(url, 'PUT', `/${index}/_settings`, { 'index.requests.cache.enable': false });
  const client = new Client({ node: url.replace('opensearch+', '') });
  await using conn = await SearchConnection.open(url, { name: corpus.name, schema: NAMESPACE });
  const askers = [throughXapling(conn), byHand(client, index)];
  const rows: string[][] = [];
  for (const kind of SEVEN_KINDS) {
    const queries = corpus.queries(kind).slice(0, Number(values.queries));
    for (const query of queries) {
      const outcomes = [await askers[0](query), await askers[1](query)];
      if (isDeepStrictEqual(outcomes[0], outcomes[1])) continue;
      const details = outcomes.map((outcome) => JSON.stringify(outcome).slice(0, 400));
      report.failure(`The answers to the ${kind} query ${query.text} differ.`, details);
    }
    const [ours, theirs] = await time(askers, queries);
    rows.push([kind, ...[ours, theirs, ours / theirs].map(figure)]);
    report.target(`${corpus.name}, ${kind}: time beside a request by hand`, ours / theirs, { atMost: 1.3 });
  }
  report.heading(`Queries on ${corpus.name}`);
  report.table(['Kind', 'Xapling, ms', 'By hand, ms', 'Ratio'], rows);
  await client.close();
}

const prose = await Corpus.load('prose');
const corpora = values.copies.split(',').map((copies) => (copies === '1' ? prose : prose.repeated(Number(copies))));
const given = process.env.XAPLING_OPENSEARCH_URL?.replace(/^(?=http)/, 'opensearch+');
const cluster = given ? undefined : await OpenSearchCluster.start({ java: '-Xms2g -Xmx2g' });
const url = given ?? cluster!.nodes[0].url;
try {
  if (stages.includes('load')) {
    const rows: string[][] = [];
    for (const corpus of corpora) rows.push(await load(url, corpus));
    report.heading('Loading');
    report.table(['Documents', 'Seconds', 'Peak MB', 'Node CPU, µs each', 'Server CPU, µs each', 'Bytes each'], rows);
  }
  if (stages.includes('queries')) for (const corpus of corpora) await compare(url, corpus);
  report.finish();
  if (report.failed) process.exitCode = 1;
} finally {
  await cluster?.destroy();
}
