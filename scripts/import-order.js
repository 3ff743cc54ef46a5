// The order of the code, from the lowest layer to the highest. A file may import only what comes before it, so no
// folders import each other in a circle. The linter holds both orders, for imports of types too.

/** The packages. Each is imported through its entry. */
export const PACKAGES = ['core', 'facets', 'opensearch', 'schema', 'orm', 'nest', 'web', 'cli'];

/**
 * The folders in each folder that has any. `.` stands for the files that lie directly in it, apart from those that are
 * listed by name. An `index.ts` or `internal.ts` that is not listed comes last.
 */
export const FOLDERS = {
  'core/src': `. codec document sql analysis store spelling segment elements geo vector parts source weight postlist query
    parser snippet database text expand plan similarity matcher reader write maintenance engine`,
  'core/src/segment': '. format format-1 reading building merging',
  'opensearch/src': 'cluster mapping compile search write',
  'orm/src': '. drizzle prisma typeorm',
  'schema/src': '. text model decorators faceting parse similar vector opening typed search write rebuild indexer sync',
  'schema/src/sync': 'dialects .',
  'web/src': '. feedback options.ts instantsearch service.ts http search-client.ts page',
  'cli/src': '. values terminal target.ts input infer load commands program run.ts bin.ts',
};
