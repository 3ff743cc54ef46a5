import { createRequire } from 'node:module';

/** Read once, at import, so that it is no part of the time to open an index. */
export const XAPLING_VERSION: string = createRequire(import.meta.url)('xapling/package.json').version;
