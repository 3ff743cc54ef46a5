import { SearchConnection } from 'xapling';
import { createPageHandler, type PageOptions } from 'xapling/web';
import { serve, type Site } from '../site.js';
import { bookCover } from './books.js';
import { productPicture } from './shop.js';

/** Serves the pictures of the sample exports, from another origin than their pages. */
export function servePictures(): Promise<Site> {
  return serve(async ({ url }) => {
    const { pathname } = new URL(url);
    const picture = productPicture(pathname) ?? bookCover(pathname);
    return new Response(picture, { status: picture ? 200 : 404, headers: { 'content-type': 'image/svg+xml' } });
  });
}

/** Serves the page of an index. */
export async function servePage(db: string, options: PageOptions = {}): Promise<Site> {
  const conn = await SearchConnection.open(db);
  const site = await serve(createPageHandler(conn, options));
  return { origin: site.origin, close: () => site.close().then(() => conn.close()) };
}
