import { inTime, type Limits } from '../limits.js';
import { RequestError } from '../request-error.js';

/** The body of a request, as it arrives. */
export interface BodySource {
  /** The `content-length` header, which may lie. */
  readonly declaredLength: string | null | undefined;
  /** The next chunk, or `undefined` after the last. */
  next(): Promise<Uint8Array | undefined>;
  /** Says that the rest will not be read. */
  cancel(): void;
}

const UTF_8 = new TextDecoder('utf-8', { fatal: true });

/** The body of a standard request. */
export function bodyOfRequest(request: Request): BodySource {
  const reader = (request.body as ReadableStream<Uint8Array> | null)?.getReader();
  return {
    declaredLength: request.headers.get('content-length'),
    next: async () => (await reader?.read())?.value,
    cancel: () => void reader?.cancel().catch(() => undefined),
  };
}

/** Reads a body as JSON, and stops at the limit whatever length it declared. */
export async function readBody(body: BodySource, { bodyBytes, time }: Limits): Promise<unknown> {
  const tooLarge = (): RequestError =>
    new RequestError('BODY_LIMIT', `The body is larger than ${bodyBytes} bytes. Send fewer searches or filters.`);
  const late = (): RequestError => new RequestError('BODY_TIMEOUT', `The body did not arrive within ${time} ms.`);
  if (Number(body.declaredLength) > bodyBytes) throw tooLarge();

  const chunks: Uint8Array[] = [];
  try {
    await inTime(time, late, async () => {
      for (let size = 0, chunk = await body.next(); chunk; chunk = await body.next()) {
        if ((size += chunk.length) > bodyBytes) throw tooLarge();
        chunks.push(chunk);
      }
    });
    return JSON.parse(UTF_8.decode(Buffer.concat(chunks)));
  } catch (error) {
    body.cancel();
    if (error instanceof RequestError) throw error;
    throw new RequestError('BAD_REQUEST', 'The body is not JSON in UTF-8. Send { "requests": [{ "params": {} }] }.');
  }
}
