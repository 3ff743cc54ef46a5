import type { Searcher } from './protocol.js';

interface Writer<Entity> {
  replace(entity: Entity): Promise<unknown>;
  flush(): Promise<unknown>;
  close(): Promise<unknown>;
}

/** The part of a searcher that the live regime uses. The writer is opened, in the same process, by the first write. */
export function liveRequests<Entity>(
  reader: { reopen(): Promise<unknown>; close(): Promise<unknown> },
  openWriter: () => Promise<Writer<Entity>>,
  entityOf: (row: string[]) => Entity,
): Required<Pick<Searcher, 'replace' | 'reopen' | 'close'>> {
  let writer: Writer<Entity> | undefined;
  return {
    async replace(row): Promise<void> {
      writer ??= await openWriter();
      await writer.replace(entityOf(row));
      await writer.flush();
    },
    reopen: () => reader.reopen(),
    close: () => Promise.all([reader.close(), writer?.close()]),
  };
}
