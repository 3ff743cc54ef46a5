import type { Widget } from 'instantsearch.js';
import { byId } from './dom.js';
import { chosenWidgets, facetWidgets } from './facets.js';
import { HIT_PARAMETERS, hitTemplate } from './hit.js';
import { followItemLinks } from './item.js';
import { supportKeyboard } from './keyboard.js';
import { createSearch, layout, searchClient, widgets } from './library.js';
import { routing } from './routing.js';
import { didYouMean, tagCloud } from './suggestions.js';

const { indexName, limits } = layout;
const ORDERS = {
  string: { asc: 'A to Z', desc: 'Z to A' },
  number: { asc: 'low to high', desc: 'high to low' },
  date: { desc: 'newest first', asc: 'oldest first' },
  boolean: { desc: 'yes first', asc: 'no first' },
};

function sortMenu(): Widget[] {
  const items = layout.sorts.flatMap(({ name, label, type }) =>
    Object.entries(ORDERS[type]).map(([order, words]) => ({
      value: `${indexName}_${name}_${order}`,
      label: `${label}: ${words}`,
    })),
  );
  if (items.length === 0) return [];
  return [widgets.sortBy({ container: '#sort', items: [{ value: indexName, label: 'Best match' }, ...items] })];
}

const search = createSearch({
  indexName,
  searchClient,
  routing: routing(),
  insights: false,
  future: { preserveSharedStateOnUnmount: true },
});

const parameters = {
  ...HIT_PARAMETERS,
  hitsPerPage: limits.hitsPerPage,
  typoTolerance: 'min',
  didYouMean: true,
} as const;
search.addWidgets([
  widgets.configure(parameters),
  widgets.searchBox({
    container: '#query',
    placeholder: 'Search',
    // On a phone, the keyboard would cover the results.
    autofocus: !matchMedia('(pointer: coarse)').matches,
    showLoadingIndicator: false,
  }),
  widgets.stats({
    container: '#stats',
    templates: {
      text: ({ nbHits, processingTimeMS }, { html }) =>
        html`<strong>${nbHits.toLocaleString('en')} ${nbHits === 1 ? 'result' : 'results'}</strong>
          <span aria-hidden="true">${` in ${Math.max(1, processingTimeMS)} ms`}</span>`,
    },
  }),
  widgets.hits({
    container: '#hits',
    templates: {
      item: hitTemplate,
      empty: ({ query, nbHits }, { html }) =>
        nbHits > 0
          ? html`<p>The results end before this page.</p>`
          : html`<p>Nothing matches${query ? html`${' '}<q>${query}</q>` : ''}.</p>
              <p>Try fewer words or fewer filters.</p>`,
    },
  }),
  widgets.pagination({ container: '#pages', padding: 2, showFirst: false, showLast: false }),
  ...sortMenu(),
  ...(await facetWidgets()),
  ...chosenWidgets(),
  didYouMean(),
  ...(layout.cloud.length > 0 ? [tagCloud()] : []),
]);

search.on('error', ({ error }: { error: Error }) => {
  const message = error instanceof TypeError ? 'The server cannot be reached.' : error.message;
  Object.assign(byId('error'), { textContent: message, hidden: false });
});
search.on('render', () => {
  if (search.status === 'idle') byId('error').hidden = true;
});

const toggle = byId('toggle');
toggle.hidden = byId('facets').hidden = layout.facets.length === 0;
toggle.onclick = (): void => {
  toggle.ariaExpanded = String(byId('facets').classList.toggle('open'));
};

search.start();
byId('query').querySelector('input')!.maxLength = limits.queryLength;
supportKeyboard(search);
followItemLinks();
