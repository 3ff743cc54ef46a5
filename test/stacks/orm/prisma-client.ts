import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { outputOf } from '../../support/programs.js';
import type { Dialect } from '../databases.js';
import { tool, USER_ENV } from '../installed.js';

const generated = new Map<Dialect, Promise<string>>();

/** The library's Prisma schema for a database. */
export function prismaSchema(dialect: Dialect): string {
  return `
    generator client {
      provider = "prisma-client"
      output   = "client"
    }
    datasource db {
      provider = "${dialect.replace('postgres', 'postgresql')}"
    }
    ${readFileSync(join(import.meta.dirname, 'library.prisma'), 'utf8')}`;
}

async function generate(dialect: Dialect): Promise<string> {
  const folder = join(import.meta.dirname, '..', '.cache', `prisma-${dialect}`);
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'schema.prisma'), prismaSchema(dialect));
  await outputOf(tool('prisma'), ['generate'], { cwd: folder, env: USER_ENV, timeout: 200_000 });
  return join(folder, 'client', 'client.ts');
}

/** Generates the library's client for a database, once, and loads it. */
export async function prismaClientClass(dialect: Dialect) {
  if (!generated.has(dialect)) generated.set(dialect, generate(dialect));
  return (await import(await generated.get(dialect)!)).PrismaClient;
}
