import { FormatVersionError } from '../../errors.js';
import { FORMAT_1 } from '../format-1/index.js';
import { NEWEST_FORMAT } from '../format/index.js';
import type { SegmentLayout } from '../format/layout.js';
import type { SegmentFormat } from '../format/segment-format.js';

const FORMATS = [FORMAT_1, NEWEST_FORMAT];

/** The reader of the format that a segment's footer names. */
export function formatOf({ format = 1 }: SegmentLayout): SegmentFormat {
  const known = FORMATS.find(({ version }) => version === format);
  if (known) return known;
  throw new FormatVersionError(
    `A segment is in format ${format}, and this version of Xapling reads formats up to ${NEWEST_FORMAT.version}. Upgrade Xapling.`,
  );
}
