import { InvalidArgumentError } from 'xapling/core';
import type { DialectName, SqlClient, SqlRunner } from 'xapling/core/internal';
import { unsupportedDatabase } from '../errors.js';
import { ormClient, type OrmClient } from '../orm-client.js';
import { whenFree } from '../shared-connection.js';
import { PrismaCatalogue } from './catalogue.js';
import type { Client, WithClient } from './shapes.js';

/** A `PrismaClient`, or the client that an interactive `$transaction` gives, known by its shape. */
export interface PrismaHandle {
  $queryRawUnsafe(text: string, ...parameters: never[]): unknown;
  $executeRawUnsafe(text: string, ...parameters: never[]): unknown;
}

const DIALECTS = new Map<string, DialectName>([
  ['postgresql', 'postgres'],
  ['postgres', 'postgres'],
  ['mysql', 'mysql'],
  ['sqlite', 'sqlite'],
]);

/** By default Prisma waits two seconds for a connection, and ends a transaction after five, which a merge may need. */
const PATIENCE = { maxWait: 60_000, timeout: 2 ** 31 - 1 };

const direct =
  (prisma: Client): WithClient =>
  async (work) =>
    work(prisma);

/** On SQLite, Prisma makes transactions wait for each other, but lets a lone statement into whichever one is open. */
function inTransaction(prisma: Client, dialect: DialectName): WithClient {
  if (dialect !== 'sqlite') {
    return (work) => prisma.$transaction(async (own) => work(own), { ...PATIENCE, isolationLevel: 'ReadCommitted' });
  }
  const turn = whenFree(() => false);
  return (work) => turn(() => prisma.$transaction(async (own) => work(own), PATIENCE));
}

function statementsOn(withClient: WithClient): SqlRunner {
  return {
    query: (text, parameters) => withClient((client) => client.$queryRawUnsafe(text, ...parameters)),
    execute: (text, parameters) => withClient((client) => client.$executeRawUnsafe(text, ...parameters)),
  };
}

/**
 * A Prisma client as a target, or one of its interactive transactions as `within`.
 *
 * @example
 * const indexer = await IndexerConnection.open(fromPrisma(prisma), Book);
 * await prisma.$transaction(async (tx) => {
 *   const book = await tx.book.create({ data });
 *   await indexer.transaction((batch) => batch.replace(book), { within: fromPrisma(tx) });
 * });
 */
export function fromPrisma(handle: PrismaHandle): OrmClient {
  const prisma = handle as unknown as Client;
  if (typeof prisma?._activeProvider !== 'string') {
    throw new InvalidArgumentError('fromPrisma takes a PrismaClient, or the client that its $transaction gives.');
  }
  const dialect = DIALECTS.get(prisma._activeProvider);
  if (!dialect) throw unsupportedDatabase('Prisma', prisma._activeProvider);
  const isTransaction = prisma.$connect === undefined;
  const transact = inTransaction(prisma, dialect);
  const withClient = dialect === 'sqlite' && !isTransaction ? transact : direct(prisma);
  // Prisma applies this schema to its models, but not to SQL that it is given.
  const schema = dialect === 'postgres' ? prisma._engineConfig.adapter?.options?.schema : undefined;
  const client: SqlClient = {
    ...statementsOn(withClient),
    dialect,
    isTransaction,
    identity: prisma,
    schema,
    transact: (work) => transact((own) => work(statementsOn(direct(own)))),
  };
  return ormClient(client, new PrismaCatalogue(prisma._engineConfig.inlineSchema, schema, withClient));
}
