import { randomBytes } from 'node:crypto';
import { InvalidArgumentError } from 'xapling/core';

/** The server's limit of 255 bytes, less the tag of a concrete index. */
const LONGEST_ALIAS = 246;

/** The server takes no capitals and little punctuation. */
function escape(name: string): string {
  return name.replace(/[^a-z\d-]/g, (character) => `_${character.charCodeAt(0).toString(36)}_`);
}

function unescape(name: string): string {
  return name.replace(/_([a-z\d]+)_/g, (_, code: string) => String.fromCharCode(parseInt(code, 36)));
}

/** The names on the server. An index is an alias for one concrete index, so that a rebuild can put another there. */
export class ClusterNames {
  /** Starts every name. */
  readonly start: string;
  /** The small index that has the state of each concrete index, in a document whose id is that index's name. */
  readonly states: string;

  constructor(namespace = 'xapling') {
    if (typeof namespace !== 'string' || !/^[a-z\d][a-z\d_-]{0,62}$/.test(namespace)) {
      throw new InvalidArgumentError(
        `On OpenSearch, schema starts the names of the indexes, and is up to 63 small letters, digits, - and _, not ${JSON.stringify(namespace)}.`,
      );
    }
    this.start = `${namespace}.`;
    this.states = `${namespace}..states`;
  }

  aliasOf(name: string): string {
    const alias = typeof name === 'string' && name !== '' ? this.start + escape(name) : '';
    if (alias !== '' && alias.length <= LONGEST_ALIAS) return alias;
    throw new InvalidArgumentError(`The name of an index is a short string, not ${JSON.stringify(name)}.`);
  }

  /** The inverse of `aliasOf`. */
  nameOf(alias: string): string {
    return unescape(alias.slice(this.start.length));
  }

  /** A name for a new concrete index. */
  newConcrete(name: string): string {
    return `${this.aliasOf(name)}.${randomBytes(4).toString('hex')}`;
  }
}
