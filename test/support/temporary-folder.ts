import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** A new empty folder outside the checkout. It is removed when the test run ends, so any hook or test may make one. */
export function temporaryFolder(): string {
  return mkdtempSync(join(process.env.XAPLING_TEST_FOLDER ?? tmpdir(), 'xapling-'));
}

/** The path of a file that does not exist yet, in a temporary folder of its own. */
export function temporaryFile(name = 'index.db'): string {
  return join(temporaryFolder(), name);
}
