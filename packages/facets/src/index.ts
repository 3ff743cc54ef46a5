export { calendarRanges, type CalendarOptions, type CalendarRange, type CalendarUnit } from './calendar.js';
export { tagCloud } from './cloud.js';
export { listTree, pathLevels, type FacetNode } from './hierarchy.js';
export { MultiSelect } from './multi-select.js';
export { countRanges, numberStats, numberTotals } from './range-counts.js';
export { closeRange, isSameRange, rangeQuery, type ClosedRange, type Range } from './range.js';
export { roundRanges } from './round-ranges.js';
export { splitScore } from './split-score.js';
export { listValues, withZeros, type FacetValue, type ValueListOptions } from './value-counts.js';
export { ValueSearch } from './value-search.js';

/** @internal */
export { CALENDAR_UNITS, instantAt } from './calendar.js';
