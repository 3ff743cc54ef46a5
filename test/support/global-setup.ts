import { chmodSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Makes the parent of every temporary folder, and returns the step that removes it after the last suite. */
export default function setup(): () => void {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'xapling-test-')));
  // PostgreSQL runs as another user when the tests run as root.
  chmodSync(folder, 0o755);
  process.env.XAPLING_TEST_FOLDER = folder;
  // A server that several suites share ends with this process.
  process.env.XAPLING_TEST_PROCESS = String(process.pid);
  return () => rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
}
