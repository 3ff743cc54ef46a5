import { inTime, type Limits } from '../limits.js';
import { RequestError } from '../request-error.js';

/** Reads a body as JSON, and stops at the limit whatever length it declared. */
export async function readBody(request: Request, { bodyBytes, time }: Limits): Promise<unknown> {
  const tooLarge = (): RequestError =>
    new RequestError('BODY_LIMIT', `The body is larger than ${bodyBytes} bytes. Send fewer searches or filters.`);
  const late = (): RequestError => new RequestError('BODY_TIMEOUT', `The body did not arrive within ${time} ms.`);
  if (Number(request.headers.get('content-length')) > bodyBytes) throw tooLarge();

  const reader = (request.body as ReadableStream<Uint8Array> | null)?.getReader();
  const chunks: Uint8Array[] = [];
  try {
    await inTime(time, late, async () => {
      for (let size = 0, next = await reader?.read(); next?.value; next = await reader?.read()) {
        if ((size += next.value.length) > bodyBytes) throw tooLarge();
        chunks.push(next.value);
      }
    });
    return JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(Buffer.concat(chunks)));
  } catch (error) {
    reader?.cancel().catch(() => undefined);
    if (error instanceof RequestError) throw error;
    throw new RequestError('BAD_REQUEST', 'The body is not JSON in UTF-8. Send { "requests": [{ "params": {} }] }.');
  }
}
