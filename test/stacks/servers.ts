import type { TestProject } from 'vitest/node';
import { MariadbServer } from '../support/mariadb.js';
import { PostgresServer } from '../support/postgres.js';

declare module 'vitest' {
  interface ProvidedContext {
    postgres: string;
    mysql: string;
  }
}

/** Starts one server of each kind for all the suites, and gives them its address. */
export default async function setup(project: TestProject): Promise<() => Promise<unknown>> {
  const [postgres, mysql] = await Promise.all([PostgresServer.create({ fsync: 'off' }), MariadbServer.create()]);
  project.provide('postgres', postgres.url());
  project.provide('mysql', mysql.url());
  return () => Promise.all([postgres.destroy(), mysql.destroy()]);
}
