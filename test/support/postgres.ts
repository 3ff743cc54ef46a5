import { execFile, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import pg from 'pg';
import { postgresPrograms } from './locations.js';
import { freePort, HOST, serverAccount, until } from './loopback-server.js';
import { temporaryFolder } from './temporary-folder.js';

/** Server settings by name, such as `{ fsync: 'off' }`. */
export type PostgresSettings = Readonly<Record<string, string | number>>;

const USER = 'xapling';
const STOP_SIGNALS = { fast: 'SIGINT', immediate: 'SIGQUIT' } as const;
const running = new Set<ChildProcess>();

process.once('exit', () => running.forEach((server) => server.kill(STOP_SIGNALS.immediate)));

/**
 * A real PostgreSQL server of our own, in a temporary folder, on a free loopback port.
 *
 * @example
 * const server = await PostgresServer.create();
 * const url = await server.createDatabase();
 * await server.destroy();
 */
export class PostgresServer {
  readonly port: number;
  readonly folder: string;
  readonly #settings: PostgresSettings;
  #process: ChildProcess | undefined;
  #databases = 0;

  private constructor(port: number, settings: PostgresSettings) {
    this.port = port;
    this.#settings = settings;
    this.folder = temporaryFolder();
    const { uid, gid } = serverAccount();
    if (uid !== undefined && gid !== undefined) chownSync(this.folder, uid, gid);
  }

  /** Initialises an empty server and starts it. */
  static async create(settings: PostgresSettings = {}): Promise<PostgresServer> {
    const server = new PostgresServer(await freePort(), settings);
    await server.#run('initdb', ['-D', server.folder, '-U', USER, '-A', 'trust', '-E', 'UTF8', '--no-locale', '-N']);
    await server.start();
    return server;
  }

  /** The address of one of this server's databases. */
  url(database = 'postgres'): string {
    return `postgres://${USER}@${HOST}:${this.port}/${database}`;
  }

  /** Makes an empty database and returns its address. */
  async createDatabase(): Promise<string> {
    const name = `test_${++this.#databases}`;
    await this.query(`create database ${name}`);
    return this.url(name);
  }

  /** Runs SQL on a connection of its own, and returns the rows. */
  async query<Row extends pg.QueryResultRow>(sql: string, url: string = this.url()): Promise<Row[]> {
    const client = new pg.Client(url);
    // A server that stops mid-query also rejects the query, which is where the caller hears of it.
    client.on('error', () => undefined);
    await client.connect();
    try {
      return (await client.query<Row>(sql)).rows;
    } finally {
      await client.end();
    }
  }

  /** Starts a stopped server on its old port, and waits until it answers. */
  async start(): Promise<void> {
    const settings = { listen_addresses: HOST, port: this.port, unix_socket_directories: '', ...this.#settings };
    const options = Object.entries(settings).flatMap(([name, value]) => ['-c', `${name}=${value}`]);
    const server = spawn(program('postgres'), ['-D', this.folder, ...options], {
      ...serverAccount(),
      cwd: this.folder,
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    let log = '';
    server.stderr.on('data', (text) => (log = (log + text).slice(-4000)));
    running.add(server);
    server.once('exit', () => running.delete(server));
    this.#process = server;
    await until(
      async () => {
        if (!running.has(server)) throw new Error(`PostgreSQL stopped while starting:\n${log}`);
        return (await this.query('select 1').catch(() => undefined)) !== undefined;
      },
      () => `PostgreSQL did not answer:\n${log}`,
    );
  }

  /** Stops the server. `immediate` skips the shutdown checkpoint, so the next start recovers as after a crash. */
  async stop(mode: keyof typeof STOP_SIGNALS = 'fast'): Promise<void> {
    const server = this.#process;
    if (!server || !running.has(server)) return;
    server.kill(STOP_SIGNALS[mode]);
    await once(server, 'exit');
  }

  /** Starts a streaming read replica of this server. */
  async createReplica(): Promise<PostgresServer> {
    const replica = new PostgresServer(await freePort(), this.#settings);
    await replica.#run('pg_basebackup', ['-D', replica.folder, '-d', this.url(), '-R', '-c', 'fast', '-N']);
    replica.#databases = this.#databases;
    await replica.start();
    return replica;
  }

  /** Waits until this replica has replayed all that `primary` has committed so far. */
  async catchUp(primary: PostgresServer): Promise<void> {
    const [{ lsn }] = await primary.query<{ lsn: string }>('select pg_current_wal_flush_lsn() as lsn');
    await until(
      async () => (await this.query(`select 1 where pg_last_wal_replay_lsn() >= '${lsn}'`)).length > 0,
      () => `The replica did not reach ${lsn}.`,
    );
  }

  /** Turns this replica into a primary. */
  async promote(): Promise<void> {
    await this.query('select pg_promote(true)');
  }

  /** Stops the server and removes its files. */
  async destroy(): Promise<void> {
    await this.stop('immediate');
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
  }

  async #run(name: string, args: string[]): Promise<void> {
    await promisify(execFile)(program(name), args, { ...serverAccount(), cwd: this.folder });
  }
}

function program(name: string): string {
  const folder = postgresPrograms();
  if (!folder) throw new Error("PostgreSQL's server programs were not found. Install Debian's postgresql.");
  return join(folder, name);
}
