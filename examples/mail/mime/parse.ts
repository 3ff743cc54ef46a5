import PostalMime, { addressParser, type Attachment, type Email } from 'postal-mime';
import { digestOf } from '../files/messages.js';
import { dateOf } from './dates.js';
import { headerBlock, messageIds, repairHeaders, withoutMailboxFields } from './headers.js';
import { htmlText } from './html.js';

/** A sender or a recipient. Either part may be empty. */
export interface Person {
  readonly name: string;
  readonly address: string;
}

/** All that is indexed of one copy of a message. */
export interface Mail {
  readonly id: string;
  /** The ids in References and In-Reply-To. */
  readonly references: readonly string[];
  readonly date: Date | undefined;
  readonly subject: string;
  readonly body: string;
  readonly from: readonly Person[];
  readonly to: readonly Person[];
  readonly cc: readonly Person[];
  readonly bcc: readonly Person[];
  readonly attachments: readonly { readonly name: string; readonly type: string }[];
}

const MOST_BODY_CHARACTERS = 4_000_000;
const MOST_HEADER_LINES = 2000;
const MOST_HEADER_BYTES = 500_000;
const SIGNATURE = /^application\/(pgp|(x-)?pkcs7)-signature$/;

const parse = (text: string): Promise<Email> => PostalMime.parse(Buffer.from(text, 'latin1'));

/** The parser refuses a message that is past its limits on size and nesting. The first headers are never past them. */
function parseHeadersAlone(text: string): Promise<Email> {
  return parse(headerBlock(text).slice(0, MOST_HEADER_BYTES).split('\n', MOST_HEADER_LINES).join('\n'));
}

/** A message in which the parser found no part, as when its boundary never comes, is read as plain text. */
async function bodyOf({ text, html, attachments }: Email, source: string): Promise<string> {
  if (text?.trim()) return text;
  if (html) return htmlText(html.slice(0, MOST_BODY_CHARACTERS));
  return attachments.length > 0 ? '' : ((await parse(`\n${source.slice(headerBlock(source).length)}`)).text ?? '');
}

/** Pictures that HTML shows in place, and signatures, are no attachments to a reader. */
function isAttached({ related, disposition, mimeType }: Attachment): boolean {
  return !SIGNATURE.test(mimeType) && (!related || disposition === 'attachment');
}

/** Reads a message, given with one character to a byte. Whatever is wrong with it, what can be read is returned. */
export async function parseMail(source: string): Promise<Mail> {
  const text = repairHeaders(source);
  const email = await parse(text).catch(() => parseHeadersAlone(text));
  const fields = (name: string): string[] => email.headers.filter(({ key }) => key === name).map(({ value }) => value);
  const people = (name: string): Person[] =>
    fields(name)
      .flatMap((field) => addressParser(field, { flatten: true }))
      .map((person) => ({ name: person.name, address: person.address ?? '' }));
  return {
    id: fields('message-id').flatMap(messageIds)[0] ?? `${digestOf(withoutMailboxFields(text))}@no-message-id.invalid`,
    references: [...new Set([...fields('references'), ...fields('in-reply-to')].flatMap(messageIds))],
    date: dateOf(fields('date'), fields('received')),
    subject: email.subject ?? '',
    body: (await bodyOf(email, text)).trim().slice(0, MOST_BODY_CHARACTERS),
    from: people('from'),
    to: people('to'),
    cc: people('cc'),
    bcc: people('bcc'),
    attachments: email.attachments
      .filter(isAttached)
      .map((part) => ({ name: part.filename ?? '', type: part.mimeType })),
  };
}
