import type { SearchConnection } from 'xapling';
import type { Message } from './message.js';
import { exactly } from './syntax.js';

/** Someone who shares messages with an address. */
export interface Contact {
  readonly address: string;
  /** The name that most of those messages give. */
  readonly name: string;
  readonly messages: number;
}

/** The other senders and recipients of the messages that have an address, the most frequent first. */
export async function contactsOf(conn: SearchConnection<Message>, given: string): Promise<Contact[]> {
  const own = (/<([^<>]*)>/.exec(given)?.[1] ?? given).trim().toLowerCase();
  const query = conn.queryParse(exactly('addresses', own));
  const { facets } = await conn.search(query, { limit: 0, facets: ['contacts'], maxFacetValues: Infinity });
  const contacts = new Map<string, Contact>();
  for (const { value, count } of facets.contacts.values) {
    const [address] = value.split(' ', 1);
    const { name = '', messages = 0 } = contacts.get(address) ?? {};
    contacts.set(address, { address, name: name || value.slice(address.length + 1), messages: messages + count });
  }
  contacts.delete(own);
  return [...contacts.values()].sort((a, b) => b.messages - a.messages || (a.address < b.address ? -1 : 1));
}
