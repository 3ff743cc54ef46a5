// Indexes a corpus, in a process of its own so that its peak memory is the indexer's, and prints a `LoadReport`.
import { IndexerConnection } from 'xapling';
import { readPlain } from '../corpus/rows.js';
import { NAMESPACE, PLAIN } from './model.js';

/** What a load has cost the Node process. */
export interface LoadReport {
  readonly documents: number;
  readonly seconds: number;
  readonly cpuSeconds: number;
  readonly peakBytes: number;
}

const [url, name, file] = process.argv.slice(2);
const options = { name, schema: NAMESPACE, mode: 'overwrite', shards: 3, replicas: 0 } as const;
const indexer = await IndexerConnection.open(url, PLAIN, options);
await indexer.addAll(readPlain(file));
await indexer.flush();
const documents = await indexer.getDoccount();
await indexer.close();
const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
const cpuSeconds = (userCPUTime + systemCPUTime) / 1e6;
const report: LoadReport = { documents, seconds: process.uptime(), cpuSeconds, peakBytes: maxRSS * 1024 };
console.log(JSON.stringify(report));
