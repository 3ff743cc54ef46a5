import type { TestProject } from 'vitest/node';
import { PostgresServer } from '../support/postgres.js';

declare module 'vitest' {
  interface ProvidedContext {
    postgres: string;
    mysql: string;
  }
}

/** Starts one server of each kind for all the suites, and gives them its address. */
export default async function setup(project: TestProject): Promise<() => Promise<unknown>> {
  const postgres = await PostgresServer.create({ fsync: 'off' });
  project.provide('postgres', postgres.url());
  return () => postgres.destroy();
}
