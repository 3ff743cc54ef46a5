import type { TemplateParams, Widget } from 'instantsearch.js';
import type { ShownFacet } from '../src/page/layout.js';
import { dateRange } from './date-range.js';
import { byId, element } from './dom.js';
import { layout, searchClient, widgets } from './library.js';
import { isRanged, levelsOf } from './routing.js';
import { format, formatNumber } from './values.js';
import { say } from './words.js';

type Markup = ReturnType<TemplateParams['html']>;

const LISTING = {
  limit: Math.min(6, layout.limits.facetValues - 1),
  showMore: true,
  showMoreLimit: layout.limits.facetValues,
};
const MOST_DECIMALS = 6;

const showMoreText = ({ isShowingMore }: { isShowingMore: boolean }, { html }: TemplateParams): Markup =>
  html`${say(isShowingMore ? 'showLess' : 'showMore')}`;

function rangeMenu(container: HTMLElement, { name, means, edges = [] }: ShownFacet): Widget {
  const shown = edges.map((edge) => formatNumber(edge, means));
  const between = edges
    .slice(1)
    .map((end, i) => ({ start: edges[i], end, label: say('between', { start: shown[i], end: shown[i + 1] }) }));
  const last = edges.length - 1;
  const items = [
    { label: say('any') },
    { label: say('upTo', { end: shown[0] }), end: edges[0] },
    ...between,
    { label: say('orMore', { start: shown[last] }), start: edges[last] },
  ];
  return widgets.numericMenu({ container, attribute: name, items });
}

/** Whether a facet's values are shown by other names than they have. */
function isRenamed({ type, means }: ShownFacet): boolean {
  return type === 'boolean' || means === 'language' || means === 'region';
}

/** The list takes a value's `highlighted` for HTML. */
function escape(text: string): string {
  return element('span', {}, text).innerHTML;
}

function widgetsFor(facet: ShownFacet, section: HTMLElement, precision: number): Widget[] {
  const { name: attribute, label, type, separator, edges } = facet;
  const container = (): HTMLElement => section.appendChild(element('div'));
  if (type === 'date') return [dateRange(container(), facet)];
  if (type === 'number') {
    // Both keep one range. The input comes last, so that it is the one to restore it from the address.
    const menu = edges?.length ? [rangeMenu(container(), facet)] : [];
    const templates = {
      separatorText: (): string => '–',
      submitText: (_: unknown, { html }: TemplateParams): Markup => html`${say('go')}`,
    };
    return [...menu, widgets.rangeInput({ container: container(), attribute, precision, templates })];
  }
  if (separator !== undefined) {
    const attributes = levelsOf(facet);
    return [
      widgets.hierarchicalMenu({
        container: container(),
        attributes,
        separator,
        sortBy: ['count:desc', 'name:asc'],
        ...LISTING,
        templates: { showMoreText },
      }),
    ];
  }
  const list = widgets.refinementList({
    container: container(),
    attribute,
    ...LISTING,
    searchable: type === 'string',
    searchableIsAlwaysActive: false,
    searchablePlaceholder: say('findIn', { field: label }),
    templates: { showMoreText, searchableNoResults: (_, { html }) => html`${say('noValues')}` },
    transformItems: (items) =>
      isRenamed(facet) ? items.map((item) => ({ ...item, highlighted: escape(format(item.value, facet)) })) : items,
  });
  return [list];
}

/** The range input rounds to a fixed number of decimals, which only the values can tell. */
async function decimalsOfNumbers(): Promise<Map<string, number>> {
  const facets = layout.facets.filter(({ type }) => type === 'number').map(({ name }) => name);
  if (facets.length === 0) return new Map();
  const request = { indexName: layout.indexName, params: { hitsPerPage: 0, facets } };
  const answer = await searchClient.search([request]).catch(() => undefined);
  const decimals = (value: string): number =>
    value.includes('e-') ? MOST_DECIMALS : (value.split('.')[1]?.length ?? 0);
  return new Map(
    Object.entries(answer?.results[0].facets ?? {}).map(([name, counts]) => [
      name,
      Math.min(MOST_DECIMALS, Math.max(0, ...Object.keys(counts).map(decimals))),
    ]),
  );
}

/** A section for each facet, which is hidden while it has nothing to offer. */
export async function facetWidgets(): Promise<Widget[]> {
  const decimals = await decimalsOfNumbers();
  return layout.facets.flatMap((facet) => {
    const section = element('section', { ariaLabel: facet.label, hidden: true }, element('h2', {}, facet.label));
    byId('facets').append(section);
    const attribute = facet.separator === undefined ? facet.name : levelsOf(facet)[0];
    const visibility: Widget = {
      $$type: 'xapling.facetSection',
      render({ results, helper }): void {
        const counts = results?._rawResults[0].facets?.[attribute] ?? {};
        section.hidden = Object.keys(counts).length === 0 && !helper.hasRefinements(attribute);
        if (!isRanged(facet)) return;
        // The widget gives its two inputs no names.
        section.querySelectorAll('input[type=number]').forEach((input, i) => {
          input.ariaLabel = `${facet.label}: ${say(i === 0 ? 'from' : 'to')}`;
        });
      },
    };
    return [...widgetsFor(facet, section, decimals.get(facet.name) ?? 0), visibility];
  });
}

/** The chips that show what is chosen, and the button that clears it. */
export function chosenWidgets(): Widget[] {
  const chips = widgets.currentRefinements({
    container: '#refinements',
    transformItems: (items) =>
      items.map((item) => {
        const facet = layout.facets.find((one) => one.name === item.attribute || levelsOf(one)[0] === item.attribute)!;
        const refinements = item.refinements.map((refinement) => {
          const sign = { '>=': '≥ ', '<=': '≤ ' }[refinement.operator as string] ?? '';
          return {
            ...refinement,
            label:
              facet.type === 'string' && !isRenamed(facet) ? refinement.label : sign + format(refinement.value, facet),
          };
        });
        return { ...item, label: facet.label, refinements };
      }),
  });
  return [
    chips,
    widgets.clearRefinements({
      container: '#clear',
      templates: { resetLabel: (_, { html }) => html`${say('clearAll')}` },
    }),
  ];
}
