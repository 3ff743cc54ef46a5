import { createHash } from 'node:crypto';

const TYPES = { js: 'text/javascript', css: 'text/css', txt: 'text/plain' };

const loaded = new Map<string, { bytes: Uint8Array; etag: string }>();

/** One of the page's scripts and styles, or `undefined` if there is none of that name. */
export async function assetResponse(name: string, request: Request): Promise<Response | undefined> {
  if (!loaded.has(name)) {
    const text = (await import('./asset-files.js')).ASSET_FILES.get(name);
    if (text === undefined) return undefined;
    const bytes = Buffer.from(text);
    loaded.set(name, { bytes, etag: `"${createHash('sha256').update(bytes).digest('base64url')}"` });
  }
  const extension = name.slice(name.lastIndexOf('.') + 1) as keyof typeof TYPES;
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
