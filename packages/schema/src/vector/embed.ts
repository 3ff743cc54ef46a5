import { XaplingError, type DocumentId } from 'xapling/core';
import { callable, describeValue } from 'xapling/core/internal';

/** Turns texts into vectors: one for each, in their order. */
export type Embed = (texts: string[]) => Promise<ArrayLike<number>[]> | ArrayLike<number>[];

/** The option that both connections have. */
export interface EmbedOption {
  /** Makes the vectors of the fields that have `from`, and of the text that `queryVector` is given. */
  readonly embed?: Embed | undefined;
}

/** The `embed` function failed, or was needed and not given. What it threw is the `cause`. */
export class EmbeddingError extends XaplingError {
  /** The document whose text it was. A query has none. */
  readonly id: DocumentId | undefined;
  readonly field: string;

  constructor(message: string, { id, field, cause }: { id?: DocumentId | undefined; field: string; cause?: unknown }) {
    super('EMBEDDING_FAILED', message, cause === undefined ? undefined : { cause });
    this.id = id;
    this.field = field;
  }
}

/** The option, after checking it. */
export function checkedEmbed(embed: Embed | undefined): Embed | undefined {
  if (embed != null) callable('embed', embed);
  return embed ?? undefined;
}

/** Calls the application's function, and throws unless it gives one thing for each text. */
export async function callEmbed(embed: Embed, texts: readonly string[]): Promise<unknown[]> {
  const vectors: unknown = await embed([...texts]);
  if (Array.isArray(vectors) && vectors.length === texts.length) {
    // They are copied, since a model may write its next answer into the same memory.
    return vectors.map((one: unknown) =>
      Array.isArray(one) || ArrayBuffer.isView(one) ? Array.from(one as never) : one,
    );
  }
  const given = Array.isArray(vectors) ? `${vectors.length} vectors` : describeValue(vectors);
  throw new Error(`it gave ${given} for ${texts.length} texts, and has to give an array with a vector for each`);
}

/** What was thrown, to stand within a sentence. */
export function reasonOf(cause: unknown): string {
  return String((cause as Error | undefined)?.message ?? cause).replace(/\.$/, '');
}
