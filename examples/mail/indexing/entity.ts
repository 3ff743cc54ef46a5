import { extname } from 'node:path';
import type { Message } from '../message.js';
import type { Mail, Person } from '../mime/parse.js';

function written({ name, address }: Person): string {
  return name && address ? `${name} <${address}>` : name || address;
}

/** `report.PDF` of type application/pdf answers to `pdf`, `application` and `application/pdf`. */
function typesOf({ name, type }: Mail['attachments'][number]): string[] {
  return [extname(name).slice(1), type, ...type.split('/')].map((word) => word.toLowerCase());
}

/** The entity for a message, which is found by what any of its differing copies says. */
export function toEntity(copies: readonly Mail[], state: Pick<Message, 'thread' | 'labels' | 'folders'>): Message {
  const all = (values: (mail: Mail) => readonly string[]): string[] =>
    [...new Set(copies.flatMap(values))].filter((value) => value !== '');
  const names = new Map<string, string>();
  for (const { name, address } of copies.flatMap(({ from, to, cc, bcc }) => [...from, ...to, ...cc, ...bcc])) {
    const key = address.toLowerCase().replace(/\s/g, '');
    if (key !== '' && !names.get(key)) names.set(key, name);
  }
  return {
    id: copies[0].id,
    subject: all(({ subject }) => [subject]),
    body: all(({ body }) => [body]),
    from: all(({ from }) => from.map(written)),
    to: all(({ to }) => to.map(written)),
    cc: all(({ cc }) => cc.map(written)),
    bcc: all(({ bcc }) => bcc.map(written)),
    filename: all(({ attachments }) => attachments.map(({ name }) => name)),
    filetypes: all(({ attachments }) => attachments.flatMap(typesOf)),
    addresses: [...names.keys()],
    contacts: [...names].map(([address, name]) => `${address} ${name}`),
    date: copies.flatMap(({ date }) => date ?? []).sort((a, b) => +a - +b)[0],
    ...state,
  };
}
