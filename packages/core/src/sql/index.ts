// The one way to a SQL database, for the store, table sync and the click log. A `SqlClient` sends text to a database,
// a `SqlDialect` holds what differs between databases, and a `SqlDriver` joins the two and adds retries, savepoints and
// errors. Nothing here knows what an index is.

export { oneAtATime, type SqlClient, type SqlRunner } from './client.js';
export type { DialectName, FailureKind, SqlDialect, TableDefinition } from './dialect.js';
export { SqlDriver } from './driver.js';
export {
  hasImpliedSchema,
  inSchema,
  lendsOnlyConnection,
  openDriver,
  type SqlTarget,
  type SqlTransaction,
  type Target,
} from './target.js';
export { sql, Statement } from './statement.js';
export { asciiJson, textOf, type SqlInteger, type SqlText } from './values.js';
