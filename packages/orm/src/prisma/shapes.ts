// All that is used of Prisma's client.

export interface Client {
  readonly _activeProvider: string;
  readonly _engineConfig: {
    /** The text of the application's schema files. */
    readonly inlineSchema: string;
    readonly adapter?: { readonly options?: { readonly schema?: string } };
  };
  /** A transaction lacks it. */
  readonly $connect?: unknown;
  $queryRawUnsafe(text: string, ...parameters: unknown[]): PromiseLike<object[]>;
  $executeRawUnsafe(text: string, ...parameters: unknown[]): PromiseLike<number>;
  $transaction<T>(work: (transaction: Client) => Promise<T>, settings: object): Promise<T>;
}

/** A model's methods, such as `prisma.book`. */
export interface Delegate {
  readonly $name?: string;
  findMany(options: object): PromiseLike<object[]>;
}

/** Lends the client, or a transaction on it, for as long as `work` takes. */
export type WithClient = <T>(work: (client: Client) => PromiseLike<T>) => Promise<T>;
