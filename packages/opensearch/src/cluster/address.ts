import { InvalidArgumentError } from 'xapling/core';

/** Where a cluster is, as the client takes it. */
export interface ClusterAddress {
  /** They hold no credentials, and so may be shown. */
  readonly nodes: string[];
  readonly auth: { username: string; password: string } | undefined;
}

const PARTS = /^opensearch\+(https?):\/\/(?:([^:/]*)(?::(.*))?@)?([^/?#@]+)(\/[^?#]*)?$/is;

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    // A password may have a `%` that escapes nothing.
    return text;
  }
}

/** Reads URLs, each of which may list several hosts with commas between them. */
export function readAddress(urls: readonly unknown[]): ClusterAddress {
  let auth: ClusterAddress['auth'];
  const nodes = urls.flatMap((url) => {
    const [, scheme, user, password, hosts, path] = (PARTS.exec(String(url)) ?? []) as (string | undefined)[];
    const own = hosts?.split(',').map((host) => `${scheme}://${host}${path?.replace(/\/+$/, '') ?? ''}`);
    if (!own?.every((node) => URL.canParse(node))) {
      throw new InvalidArgumentError(
        'A target on OpenSearch is opensearch+http://host:port or opensearch+https://user:password@host:port, ' +
          'with commas between several hosts and no query. For other settings, give a client.',
      );
    }
    if (user !== undefined) auth = { username: decoded(user), password: decoded(password ?? '') };
    return own;
  });
  return { nodes, auth };
}
