import { closeSync, openSync, readSync } from 'node:fs';

const buffer = Buffer.alloc(256 * 1024);

/** Windows programs save mail as UTF-16. Headers are ASCII, so even without a mark every other byte is zero. */
function wideDecoder(head: Buffer): InstanceType<typeof TextDecoder> | undefined {
  const start = head.toString('latin1', 0, 4);
  if (/^(\xff\xfe|([^\0]\0){2})/.test(start)) return new TextDecoder('utf-16le');
  return /^(\xfe\xff|(\0[^\0]){2})/.test(start) ? new TextDecoder('utf-16be') : undefined;
}

/**
 * A file in pieces, as text with one character to a byte: each part of a message has a charset of its own, which is
 * the MIME parser's business. UTF-16 becomes UTF-8, and `offset` counts the bytes of that.
 */
export function* readText(path: string, offset = 0): Generator<string, void> {
  const file = openSync(path, 'r');
  try {
    const read = (position: number): Buffer => buffer.subarray(0, readSync(file, buffer, 0, buffer.length, position));
    const head = read(0);
    const decoder = wideDecoder(head);
    const hasOnlyReturns = !head.includes('\n');
    let position = decoder ? 0 : offset;
    let unwanted = offset - position;
    for (let bytes = position === 0 ? head : read(position); bytes.length > 0; bytes = read(position)) {
      position += bytes.length;
      const text = (decoder ? Buffer.from(decoder.decode(bytes, { stream: true })) : bytes).toString('latin1');
      if (unwanted < text.length) yield (hasOnlyReturns ? text.replaceAll('\r', '\n') : text).slice(unwanted);
      unwanted = Math.max(0, unwanted - text.length);
    }
  } finally {
    closeSync(file);
  }
}
