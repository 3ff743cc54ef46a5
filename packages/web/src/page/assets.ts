import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/**
 * The build puts them here. This file is as deep in `packages` as in `dist`, so one path serves both. It is not made
 * with `new URL`, which bundlers take for the import of a file.
 */
function assetPath(name: string): string {
  return join(dirname(fileURLToPath(import.meta.url)), '../../../../dist/web/assets', name);
}

/** No name that passes can lead out of the folder. */
const NAME = /^(?:page\/|src\/)?[a-z-]+\.(js|css|txt)$/;
const TYPES = { js: 'text/javascript', css: 'text/css', txt: 'text/plain' };

const loaded = new Map<string, { bytes: Uint8Array; etag: string }>();

/** One of the page's scripts and styles, or `undefined` if there is none of that name. */
export async function assetResponse(name: string, request: Request): Promise<Response | undefined> {
  const extension = NAME.exec(name)?.[1] as keyof typeof TYPES | undefined;
  if (!extension) return undefined;
  if (!loaded.has(name)) {
    try {
      const bytes = await readFile(assetPath(name));
      loaded.set(name, { bytes, etag: `"${createHash('sha256').update(bytes).digest('base64url')}"` });
    } catch (error) {
      if (['ENOENT', 'ENAMETOOLONG'].includes(String((error as NodeJS.ErrnoException).code))) return undefined;
      throw error;
    }
  }
  const { bytes, etag } = loaded.get(name)!;
  const headers = {
    'content-type': `${TYPES[extension]}; charset=utf-8`,
    'cache-control': 'no-cache',
    'x-content-type-options': 'nosniff',
    etag,
  };
  if (request.headers.get('if-none-match') === etag) return new Response(null, { status: 304, headers });
  return new Response(request.method === 'HEAD' ? null : bytes, { headers });
}
