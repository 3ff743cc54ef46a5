// Lets TypeORM, Drizzle and Prisma lend Xapling their connections, their transactions and what they know of their
// tables. Each ORM has a folder with a client, which sends SQL, and a catalogue, which describes its entities. The
// ORMs are known by their shapes, so the application's copy is the only one that is loaded.

export { fromDrizzle, type DrizzleHandle } from './drizzle/client.js';
export type { LoadOptions, OrmClient } from './orm-client.js';
export { fromPrisma, type PrismaHandle } from './prisma/client.js';
export { fromTypeorm, type TypeormHandle } from './typeorm/client.js';
