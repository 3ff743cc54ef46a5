import { Collapse, Facet, Id, IndexExact, IndexFreetext, Searchable, Sortable } from 'xapling';

const machineZone: string | undefined = Intl.DateTimeFormat().resolvedOptions().timeZone;

/** The zone in which `on:yesterday` is read and dates are shown. It applies when searching, so it may change. */
export const TIME_ZONE: string = machineZone && machineZone !== 'Etc/Unknown' ? machineZone : 'UTC';

/** One message, however many files hold it. Its text stays in those files: only what a listing shows is stored. */
@Searchable('mail')
export class Message {
  /** The Message-ID, without its angle brackets. */
  @Id() id!: string;
  /** Copies may differ, as when a mailing list adds its name. */
  @IndexFreetext({ weight: 3, language: 'en' }) subject!: string[];
  @IndexFreetext({ language: 'en', store: false }) body?: string[];
  @IndexFreetext() from!: string[];
  @IndexFreetext({ store: false }) to?: string[];
  @IndexFreetext({ store: false }) cc?: string[];
  @IndexFreetext({ store: false }) bcc?: string[];
  @IndexFreetext({ store: false }) filename?: string[];
  /** The attachments' extensions and MIME types, in lower case. */
  @IndexExact({ store: false }) filetypes?: string[];
  /** Every sender and recipient, in lower case. */
  @IndexExact({ store: false }) addresses?: string[];
  /** The same addresses, each followed by a space and its name. */
  @Facet({ store: false }) contacts?: string[];
  @Sortable({ type: 'date', timeZone: TIME_ZONE }) date?: Date;

  // These three change in place, without the text.
  @IndexExact() @Collapse() thread!: string;
  @IndexExact() labels!: string[];
  @Facet({ separator: '/' }) folders!: string[];
}
