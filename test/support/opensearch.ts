import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import {
  chownSync,
  closeSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { opensearchPrefix } from './locations.js';
import { freePort, HOST, serverAccount } from './loopback-server.js';

/** The timeout for a hook that starts nodes, which take long on a busy machine. */
export const STARTUP_MS = 240_000;

/** A heap that is small, and a compiler that is quick to start. */
const TEST_JAVA = '-Xms512m -Xmx512m -XX:TieredStopAtLevel=1';
const LOGGING = `appender.console.type = Console
appender.console.name = console
rootLogger.level = warn
rootLogger.appenderRef.console.ref = console
`;
/** Kills a node and removes its files once the process that owns it has gone, however that ended. */
const WATCHER = `
const [owner, node, folder] = process.argv.slice(1);
const lives = (pid) => { try { return process.kill(Number(pid), 0); } catch { return false; } };
setInterval(() => {
  if (!lives(node)) process.exit();
  if (lives(owner)) return;
  process.kill(Number(node), 'SIGKILL');
  require('node:fs').rmSync(folder, { recursive: true, force: true, maxRetries: 10 });
}, 500);`;

/** The options of `OpenSearchCluster.start`. */
export interface ClusterOptions {
  readonly nodes?: number;
  /** The options of each node's Java. */
  readonly java?: string;
  /** The process with which the nodes end. The default is this one. */
  readonly owner?: number;
}

/** Sends a request to a server at an `opensearch+http://` address, past Xapling, and gives the parsed answer. */
export async function rawRequest<Answer = Record<string, unknown>>(
  url: string,
  method: string,
  path: string,
  body?: unknown,
): Promise<Answer> {
  const response = await fetch(new URL(path, url.replace(/^opensearch\+/, '')), {
    method,
    headers: { 'content-type': 'application/json' },
    body: body === undefined ? null : typeof body === 'string' ? body : JSON.stringify(body),
  });
  if (!response.ok) throw new Error(`${method} ${path} gave ${response.status}: ${await response.text()}`);
  return (await response.json()) as Answer;
}

/** A real OpenSearch node in a temporary folder, on free loopback ports. */
export class OpenSearchNode {
  readonly url: string;
  readonly #folder = mkdtempSync(join(tmpdir(), 'xapling-node-'));
  readonly #options: ClusterOptions;
  #process: ChildProcess | undefined;

  constructor(port: number, settings: Readonly<Record<string, unknown>>, options: ClusterOptions) {
    this.url = `opensearch+http://${HOST}:${port}`;
    this.#options = options;
    const { uid, gid } = serverAccount();
    for (const name of ['', 'config', 'data', 'logs', 'tmp']) {
      mkdirSync(join(this.#folder, name), { recursive: true });
      if (uid !== undefined && gid !== undefined) chownSync(join(this.#folder, name), uid, gid);
    }
    const home = join(opensearchPrefix(), 'libexec', 'opensearch');
    // The package lacks this folder, and a node does not start without it.
    mkdirSync(join(home, 'plugins'), { recursive: true });
    const paths = { 'path.data': join(this.#folder, 'data'), 'path.logs': join(this.#folder, 'logs') };
    const lines = Object.entries({ ...settings, ...paths, 'network.host': HOST, 'http.port': port });
    const java = readFileSync(join(home, 'config', 'jvm.options'), 'utf8');
    const write = (name: string, text: string): void => writeFileSync(join(this.#folder, 'config', name), text);
    write('opensearch.yml', lines.map(([name, value]) => `${name}: ${JSON.stringify(value)}\n`).join(''));
    write('jvm.options', java.replace(/^(?:-Xm[sx]|.*(?:gc\.log|HeapDump|ErrorFile)).*$/gm, ''));
    write('log4j2.properties', LOGGING);
  }

  get isRunning(): boolean {
    return this.#process?.exitCode === null && this.#process.signalCode === null;
  }

  /** Starts a stopped node on its old ports, and waits until it answers. */
  async start(): Promise<void> {
    const [prefix, folder] = [opensearchPrefix(), this.#folder];
    const { java = TEST_JAVA, owner = process.pid } = this.#options;
    const log = openSync(join(folder, 'output'), 'a');
    const node = spawn(join(prefix, 'libexec', 'opensearch', 'bin', 'opensearch'), [], {
      ...serverAccount(),
      cwd: folder,
      detached: true,
      stdio: ['ignore', log, log],
      env: {
        PATH: process.env.PATH,
        OPENSEARCH_JAVA_HOME: join(prefix, 'lib', 'jvm'),
        OPENSEARCH_JAVA_OPTS: java,
        OPENSEARCH_PATH_CONF: join(folder, 'config'),
        OPENSEARCH_TMPDIR: join(folder, 'tmp'),
      },
    });
    closeSync(log);
    await once(node, 'spawn');
    (this.#process = node).unref();
    const watched = [String(owner), String(node.pid), folder];
    spawn(process.execPath, ['-e', WATCHER, ...watched], { detached: true, stdio: 'ignore' }).unref();
    await this.waitFor('/');
  }

  /** Waits until a GET of this path succeeds. */
  async waitFor(path: string): Promise<void> {
    const deadline = Date.now() + STARTUP_MS;
    while (!(await rawRequest(this.url, 'GET', path).catch(() => undefined))) {
      if (!this.isRunning || Date.now() > deadline) {
        const log = readFileSync(join(this.#folder, 'output'), 'utf8');
        throw new Error(`OpenSearch did not answer ${path}:\n${log.slice(-4000)}`);
      }
      await sleep(200);
    }
  }

  /** Ends the node as a crash would. */
  async kill(): Promise<void> {
    const node = this.#process;
    if (!node || !this.isRunning) return;
    node.ref();
    node.kill('SIGKILL');
    await once(node, 'exit');
  }

  /** Stops the node and removes its files. */
  async destroy(): Promise<void> {
    await this.kill();
    rmSync(this.#folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** Nodes of our own that form one cluster. */
export class OpenSearchCluster {
  readonly nodes: readonly OpenSearchNode[];

  private constructor(nodes: readonly OpenSearchNode[]) {
    this.nodes = nodes;
  }

  /** Starts an empty cluster, and waits until all its nodes have joined. */
  static async start(options: ClusterOptions = {}): Promise<OpenSearchCluster> {
    const { nodes: count = 1 } = options;
    const free = new Set<number>();
    while (free.size < 2 * count) free.add(await freePort());
    const [ports, transports] = [[...free].slice(0, count), [...free].slice(count)];
    const shared = {
      'cluster.name': `xapling-${ports[0]}`,
      'cluster.routing.allocation.disk.threshold_enabled': false,
      'discovery.seed_hosts': transports.map((port) => `${HOST}:${port}`),
      'cluster.initial_cluster_manager_nodes': ports.map((port) => `node-${port}`),
    };
    const own = (i: number): object => ({ 'node.name': `node-${ports[i]}`, 'transport.port': transports[i] });
    const cluster = new OpenSearchCluster(
      ports.map((port, i) => new OpenSearchNode(port, { ...shared, ...own(i) }, options)),
    );
    await cluster.restart().catch(async (error: unknown) => {
      await cluster.destroy();
      throw error;
    });
    return cluster;
  }

  /** Starts the nodes that are not running, and waits until all have joined and every shard has a primary. */
  async restart(): Promise<void> {
    await Promise.all(this.nodes.filter((node) => !node.isRunning).map((node) => node.start()));
    await this.waitFor('yellow');
  }

  /** Waits until all nodes have joined and the cluster is at least so healthy. */
  waitFor(status: 'yellow' | 'green'): Promise<void> {
    return this.nodes[0].waitFor(`/_cluster/health?wait_for_nodes=${this.nodes.length}&wait_for_status=${status}`);
  }

  /** Stops the nodes and removes their files. */
  async destroy(): Promise<void> {
    await Promise.all(this.nodes.map((node) => node.destroy()));
  }
}

/**
 * The address of a node that all suites of a test run share, so each needs index names or a `schema` of its own. The
 * first to ask starts it, unless XAPLING_OPENSEARCH_URL names a server. Give the hook a timeout of `STARTUP_MS`.
 */
export async function sharedNode(): Promise<string> {
  const { XAPLING_OPENSEARCH_URL: given, XAPLING_TEST_FOLDER: run = '', XAPLING_TEST_PROCESS: owner } = process.env;
  if (given) return given.replace(/^(?=http)/, 'opensearch+');
  const folder = join(run, 'opensearch');
  const outcome = join(folder, 'outcome');
  const isFirst = ((): boolean => {
    try {
      return (mkdirSync(folder), true);
    } catch (error) {
      if (existsSync(folder)) return false;
      throw error;
    }
  })();
  if (isFirst) {
    const started = OpenSearchCluster.start({ owner: Number(owner) });
    writeFileSync(`${outcome}.new`, await started.then(({ nodes }) => nodes[0].url, String));
    renameSync(`${outcome}.new`, outcome);
  }
  while (!existsSync(outcome)) await sleep(200);
  const text = readFileSync(outcome, 'utf8');
  if (text.startsWith('opensearch+')) return text;
  throw new Error(text);
}
