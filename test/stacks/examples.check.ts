import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runProgram } from '../support/programs.js';
import { newDatabase, plainSql } from './databases.js';
import { STACKS, USER_ENV } from './installed.js';

async function npm(application: string, url: string, ...args: string[]): Promise<string> {
  const options = { cwd: join(STACKS, application), env: { ...USER_ENV, DATABASE_URL: url }, timeout: 230_000 };
  const { code, stdout, stderr } = await runProgram('npm', args, options);
  expect(code, stdout + stderr).toBe(0);
  return stdout + stderr;
}

test('the Nest application passes its tests under Jest', async () => {
  expect(await npm('nest-typeorm', await newDatabase('postgres'), 'test')).toMatch(/Tests: +4 passed, 4 total/);
});

test('the Drizzle application passes its tests, and searches from its command', async () => {
  const url = await newDatabase('postgres');
  expect(await npm('drizzle', url, 'test')).toMatch(/pass 3\b/);
  expect(await npm('drizzle', url, 'start', '--', 'search', 'winter')).toContain('Dragons of Winter');
});

test('the Prisma application passes its tests, and searches from its command', async () => {
  const url = await newDatabase('postgres');
  await plainSql('postgres', url, readFileSync(join(STACKS, 'prisma/prisma/migrations/0_init/migration.sql'), 'utf8'));
  expect(await npm('prisma', url, 'test')).toMatch(/pass 3\b/);
  expect(await npm('prisma', url, 'start', '--', 'search', 'winter')).toContain('9.50  Dragons of Winter');
});

test('an application gets none of the optional peers that it did not ask for', () => {
  const installed = (name: string) => existsSync(join(STACKS, 'drizzle', 'node_modules', name));
  expect(['drizzle-orm', 'typeorm', '@prisma', '@nestjs', 'mysql2'].filter(installed)).toEqual(['drizzle-orm']);
});
