import { backOff, mayPass, type Cluster, type ClusterRequest } from '../cluster/cluster.js';
import { ClusterError, describeFault, type ServerFault } from '../cluster/errors.js';

/** For how many milliseconds a writer tries again without getting anywhere. It covers the election of a new manager. */
export const WRITER_PATIENCE = 20_000;
/** A refresh or a bulk request of a busy cluster can take longer than the client waits by default. */
export const WRITER_TIMEOUT = 120_000;

/** What an answer says of the shards that took part. */
export interface ShardReport {
  readonly timed_out?: boolean;
  readonly _shards: {
    readonly total: number;
    readonly successful: number;
    readonly failed: number;
    readonly failures?: readonly { readonly reason?: ServerFault }[];
  };
}

/** Runs `work` until it succeeds, fails for good, or has failed for as long as a writer waits. */
export async function patiently<Result>(work: () => Promise<Result>): Promise<Result> {
  for (let attempt = 0, end = Infinity; ; attempt++) {
    try {
      return await work();
    } catch (error) {
      end = Math.min(end, Date.now() + WRITER_PATIENCE);
      if (!mayPass(error) || Date.now() >= end) throw error;
    }
    await backOff(attempt);
  }
}

/** Sends a request that does no harm if it arrives twice. */
export function ask<Body>(cluster: Cluster, request: ClusterRequest): Promise<Body> {
  return patiently(() => cluster.request<Body>({ timeout: WRITER_TIMEOUT, ...request, patience: 0 }));
}

/** Throws an error that may pass, unless the answer is whole. A refresh also counts replicas that no node holds. */
export function checkShards(cluster: Cluster, report: ShardReport, needed = report._shards.total): void {
  const { successful, failed, failures } = report._shards;
  if (failed === 0 && successful >= needed && !report.timed_out) return;
  const fault = failures?.at(0)?.reason;
  throw new ClusterError(`${cluster.label} did not hear from every shard. ${describeFault(fault)}`.trim(), 503, fault);
}

/** Whether the server refused a write because another came first. */
export function isConflict(error: unknown): boolean {
  return error instanceof ClusterError && error.status === 409;
}

/** Whether the server has no index or alias of the name that was used. */
export function isGone(error: unknown): boolean {
  const names = ['index_not_found_exception', 'invalid_index_name_exception'];
  return error instanceof ClusterError && error.types.some((type) => names.includes(type));
}
