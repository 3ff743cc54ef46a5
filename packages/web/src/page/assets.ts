import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';

/** The build puts them here. This file is as deep in `packages` as in `dist`, so one path serves both. */
const FOLDER = new URL('../../../../dist/web/assets/', import.meta.url);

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
      const bytes = await readFile(new URL(name, FOLDER));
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
