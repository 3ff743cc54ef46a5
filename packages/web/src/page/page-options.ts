import type { AnyEntity, FieldName } from 'xapling';
import type { HandlerOptions } from '../http/handler.js';

/** The options of `createPageHandler`. What is left out is worked out from the schema. */
export interface PageOptions<T = AnyEntity> extends HandlerOptions<T> {
  /** The default is the name of the index. */
  readonly title?: string | undefined;
  /** The field that heads each hit. */
  readonly heading?: FieldName<T> | undefined;
  /** The field that is shown in full under the heading. */
  readonly subheading?: FieldName<T> | undefined;
  /** The field that is shown as a snippet. */
  readonly summary?: FieldName<T> | undefined;
  /** The fields that are listed at the foot of each hit. */
  readonly details?: readonly FieldName<T>[] | undefined;
  /** The fields that get a filter, in order. */
  readonly facets?: readonly FieldName<T>[] | undefined;
  /** The fields that the results can be sorted on. */
  readonly sorts?: readonly FieldName<T>[] | undefined;
  /** The fields whose words make the tag cloud. Short ones make a better cloud than long ones. */
  readonly cloud?: readonly FieldName<T>[] | undefined;
  /** What to call fields. */
  readonly labels?: { readonly [F in FieldName<T>]?: string } | undefined;
  /** For a number, the ascending edges of a menu of ranges: `{ price: [10, 50] }`. */
  readonly ranges?: { readonly [F in FieldName<T>]?: readonly number[] } | undefined;
  /** The path of the page: `/` by default. The API is `api` below it. */
  readonly path?: string | undefined;
  /** The only host names to answer to. On loopback, it keeps other sites from reading the index by DNS rebinding. */
  readonly hosts?: readonly string[] | undefined;
}

export const PAGE_OPTIONS =
  'title heading subheading summary details facets sorts cloud labels ranges path hosts'.split(' ');
