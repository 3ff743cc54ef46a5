import { setTimeout as sleep } from 'node:timers/promises';
import { AbortedError, ClosedError, StorageError } from 'xapling/core';
import type { OpenSearchTarget } from 'xapling/core/internal';
import { readAddress } from './address.js';
import { ClusterError, describeFault, type ServerFault } from './errors.js';
import { ClusterNames } from './names.js';

/** One request to the cluster. */
export interface ClusterRequest {
  readonly method: 'GET' | 'POST' | 'PUT' | 'DELETE';
  readonly path: string;
  readonly query?: Readonly<Record<string, string | number | boolean>>;
  readonly body?: object | string;
  /** Lines of JSON, for a bulk request. */
  readonly lines?: string | Buffer;
  readonly signal?: AbortSignal | undefined;
  /** For how many milliseconds a failure that may pass is tried again. With 0, the request is sent exactly once. */
  readonly patience?: number;
  /** In milliseconds, in place of the client's own limit. */
  readonly timeout?: number;
}

interface Answer {
  readonly body: unknown;
}

/** The part of the official client that is used. */
interface Client {
  readonly transport: { request(parameters: object, options: object): PromiseLike<Answer> & { abort(): unknown } };
  close(): Promise<void>;
}

interface ClientFailure extends Error {
  readonly meta?: { readonly statusCode?: number | null; readonly body?: { readonly error?: ServerFault | string } };
}

/** Long enough for the cluster to notice that a node has gone, and short enough for a visitor to wait. */
const PATIENCE = 3000;
const [FIRST_WAIT, LONGEST_WAIT] = [50, 2000];
const PASSING_STATUSES = new Set([429, 502, 503, 504]);
/** A node that leaves makes the others answer with these, under the status 500. */
const PASSING_FAULTS = /^(?:node_|connect_transport|no_shard_available|unavailable_shards|illegal_index_shard_state)/;

/** Whether the same request may succeed a little later. */
export function mayPass(error: unknown): boolean {
  if (!(error instanceof ClusterError)) return false;
  const { status, types } = error;
  return status === undefined || PASSING_STATUSES.has(status) || types.some((type) => PASSING_FAULTS.test(type));
}

/** Waits before another attempt, longer each time, and by chance a little less, so that writers do not keep in step. */
export function backOff(attempt: number): Promise<void> {
  return sleep(Math.min(LONGEST_WAIT, FIRST_WAIT * 2 ** attempt) * (0.5 + Math.random() / 2));
}

async function connect(urls: readonly unknown[]): Promise<{ client: Client; label: string }> {
  const { nodes, auth } = readAddress(urls);
  const library = await import('@opensearch-project/opensearch').catch((cause: unknown) => {
    throw new StorageError(
      'A target on OpenSearch needs its client. Run `npm install @opensearch-project/opensearch`.',
      { cause },
    );
  });
  const client = new library.Client({ nodes, auth, maxRetries: nodes.length - 1 });
  return { client: client as unknown as Client, label: `OpenSearch at ${nodes.join(', ')}` };
}

/** The way to one cluster, which connections may share. */
export class Cluster {
  /** What messages call it. */
  readonly label: string;
  readonly names: ClusterNames;
  readonly #client: Client;
  readonly #ownsClient: boolean;
  #users = 1;

  private constructor(client: Client, ownsClient: boolean, label: string, names: ClusterNames) {
    this.#client = client;
    this.#ownsClient = ownsClient;
    this.label = label;
    this.names = names;
  }

  /** It sends nothing yet. `namespace` is the `schema` option, which starts the names of all indexes on the server. */
  static async open(target: OpenSearchTarget, namespace?: string): Promise<Cluster> {
    const names = new ClusterNames(namespace);
    if (typeof target !== 'string' && !Array.isArray(target))
      return new Cluster(target as unknown as Client, false, 'OpenSearch', names);
    const { client, label } = await connect([target].flat());
    return new Cluster(client, true, label, names);
  }

  /** Counts one more user, who has to `release` it. */
  share(): this {
    this.#users++;
    return this;
  }

  /** The last user closes the client, unless it is the application's. */
  async release(): Promise<void> {
    if (--this.#users === 0 && this.#ownsClient) await this.#client.close();
  }

  /** Resolves to the body of the answer. Throws `ClusterError`. */
  async request<Body>(request: ClusterRequest): Promise<Body> {
    const end = Date.now() + (request.patience ?? PATIENCE);
    for (let attempt = 0; ; attempt++) {
      try {
        return (await this.#send(request)) as Body;
      } catch (error) {
        if (!mayPass(error) || Date.now() >= end) throw error;
      }
      await backOff(attempt);
    }
  }

  async #send({ method, path, query, body, lines, signal, patience, timeout }: ClusterRequest): Promise<unknown> {
    if (signal?.aborted) throw new AbortedError(signal.reason);
    if (this.#users <= 0) throw new ClosedError(`The connection to ${this.label} is closed. Open a new one.`);
    const sent = this.#client.transport.request(
      { method, path, querystring: query, body, bulkBody: lines },
      { maxRetries: patience === 0 ? 0 : undefined, requestTimeout: timeout },
    );
    // A listener that returned the request would have its rejection thrown as an uncaught error.
    const abort = (): void => void sent.abort();
    signal?.addEventListener('abort', abort);
    try {
      return (await sent).body;
    } catch (error) {
      throw signal?.aborted ? new AbortedError(signal.reason) : this.#failure(error as ClientFailure);
    } finally {
      signal?.removeEventListener('abort', abort);
    }
  }

  #failure({ message, meta, name }: ClientFailure): ClusterError {
    const status = name === 'ResponseError' ? meta?.statusCode : undefined;
    if (!status) return new ClusterError(`${this.label} did not answer: ${message.replace(/\/\/\S*@/g, '//')}.`);
    const fault = typeof meta?.body?.error === 'object' ? meta.body.error : undefined;
    const cause = describeFault(fault) || (status === 401 || status === 403 ? 'check the user and password' : '');
    return new ClusterError(`${this.label} answered with status ${status}${cause && `: ${cause}`}.`, status, fault);
  }
}
