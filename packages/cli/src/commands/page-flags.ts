import type { SearchConnection } from 'xapling';
import type { PageOptions } from 'xapling/web';
import { fieldNamed } from '../target.js';

type Role = 'subheading' | 'summary' | 'link' | 'price' | 'rating';
type Part = 'fields' | 'details' | 'facets' | 'sorts' | 'cloud';

/** The flags of `serve` that lay the page out. Fields are named as the user typed them. */
export interface PageFlags
  extends
    Pick<PageOptions, 'currency' | 'view' | 'locale' | 'path'>,
    Readonly<Partial<Record<Role, string | false> & Record<Part, readonly string[]>>> {
  readonly heading?: string;
  readonly picture?: string;
  readonly pictures?: boolean;
  readonly labels?: readonly (readonly [field: string, label: string])[];
  readonly ranges?: readonly (readonly [field: string, edges: readonly number[]])[];
}

/** Turns the flags into the options of `createPageHandler`, which checks that each field fits its part. */
export function pageOptionsOf(flags: PageFlags, conn: SearchConnection): PageOptions {
  const field = (name: string): string => fieldNamed(conn, name);
  const role = <None extends false | undefined>(name: string | None): string | None =>
    typeof name === 'string' ? field(name) : name;
  const byField = <Value>(list: readonly (readonly [string, Value])[] = []): Record<string, Value> =>
    Object.fromEntries(list.map(([name, value]) => [field(name), value]));
  const { currency, view, locale, path } = flags;
  return {
    currency,
    view,
    locale,
    path,
    heading: role(flags.heading),
    subheading: role(flags.subheading),
    summary: role(flags.summary),
    picture: flags.pictures === false ? false : role(flags.picture),
    link: role(flags.link),
    price: role(flags.price),
    rating: role(flags.rating),
    fields: flags.fields?.map(field),
    details: flags.details?.map(field),
    facets: flags.facets?.map(field),
    sorts: flags.sorts?.map(field),
    cloud: flags.cloud?.map(field),
    labels: byField(flags.labels),
    ranges: byField(flags.ranges),
  };
}
