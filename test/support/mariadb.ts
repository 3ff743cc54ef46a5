import { execFile, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { createConnection } from 'mysql2/promise';
import { mariadbProgram } from './locations.js';
import { freePort, HOST, serverAccount, until } from './loopback-server.js';
import { temporaryFolder } from './temporary-folder.js';

/**
 * A small server, whose commits survive its own death but not the machine's. Its defaults are the awkward ones: Latin-1
 * text that ignores case, REPEATABLE READ, and packets of 1 MB.
 */
const SETTINGS = {
  'innodb-buffer-pool-size': '32M',
  'loose-innodb-log-file-size': '16M',
  'innodb-flush-log-at-trx-commit': 2,
  'innodb-doublewrite': 0,
  'innodb-file-per-table': 0,
  'innodb-use-native-aio': 0,
  'character-set-server': 'latin1',
  'max-allowed-packet': '1M',
};
/** The path of MySQL's `mysqld`, to run the suites on in place of MariaDB. */
const MYSQL = process.env.XAPLING_MYSQLD;
const OWN_OPTIONS = MYSQL ? ['--mysqlx=0', '--performance-schema=0'] : ['--skip-grant-tables', '--debug-no-sync'];
const running = new Set<ChildProcess>();

process.once('exit', () => running.forEach((server) => server.kill('SIGKILL')));

/** A real MariaDB server of our own, in a temporary folder, on a free loopback port. It asks for no password. */
export class MariadbServer {
  readonly port: number;
  readonly #folder = temporaryFolder();
  readonly #settings: Readonly<Record<string, string | number>>;
  #process: ChildProcess | undefined;
  #databases = 0;

  private constructor(port: number, settings: Readonly<Record<string, string | number>>) {
    this.port = port;
    this.#settings = { ...SETTINGS, ...settings };
    const { uid, gid } = serverAccount();
    if (uid !== undefined && gid !== undefined) chownSync(this.#folder, uid, gid);
  }

  /** Starts an empty server. */
  static async create(settings: Readonly<Record<string, string | number>> = {}): Promise<MariadbServer> {
    const server = new MariadbServer(await freePort(), settings);
    if (MYSQL) await server.#initialise(MYSQL);
    await server.start();
    return server;
  }

  /** The address of one of this server's databases. */
  url(database = ''): string {
    return `mysql://xapling@${HOST}:${this.port}/${database}`;
  }

  /** Makes an empty database and returns its address. */
  async createDatabase(): Promise<string> {
    const name = `test_${++this.#databases}`;
    await this.#run(`create database ${name}`);
    return this.url(name);
  }

  /** Starts a stopped server on its old port, and waits until it answers. */
  async start(): Promise<void> {
    const folder = this.#folder;
    const place = { datadir: folder, tmpdir: folder, socket: join(folder, 's'), 'bind-address': HOST, port: this.port };
    const options = Object.entries({ ...place, ...this.#settings }).map(([name, value]) => `--${name}=${value}`);
    const server = spawn(MYSQL ?? mariadbProgram() ?? 'mariadbd', ['--no-defaults', ...OWN_OPTIONS, ...options], {
      ...serverAccount(),
      cwd: folder,
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    let log = '';
    server.stderr.on('data', (text) => (log = (log + text).slice(-4000)));
    running.add(server);
    server.once('exit', () => running.delete(server));
    this.#process = server;
    await until(
      async () => {
        if (!running.has(server)) throw new Error(`MariaDB stopped while starting:\n${log}`);
        return log.includes('ready for connections');
      },
      () => `MariaDB did not answer:\n${log}`,
    );
  }

  /** Ends the server. After `SIGKILL`, the next start recovers as after a crash. */
  async kill(signal: 'SIGKILL' | 'SIGTERM' = 'SIGKILL'): Promise<void> {
    const server = this.#process;
    if (!server || !running.has(server)) return;
    server.kill(signal);
    await once(server, 'exit');
  }

  /** Stops the server and removes its files. */
  async destroy(): Promise<void> {
    await this.kill();
    rmSync(this.#folder, { recursive: true, force: true, maxRetries: 3 });
  }

  /** MySQL does not start on an empty folder, and without accounts it does not listen on a port. */
  async #initialise(program: string): Promise<void> {
    const script = join(this.#folder, '.account.sql');
    writeFileSync(script, 'create user xapling;\ngrant all on *.* to xapling;\n');
    const options = ['--no-defaults', '--initialize-insecure', `--datadir=${this.#folder}`, `--init-file=${script}`];
    await promisify(execFile)(program, options, serverAccount());
  }

  async #run(statement: string): Promise<void> {
    const connection = await createConnection(this.url());
    await connection.query(statement).finally(() => connection.end());
  }
}
