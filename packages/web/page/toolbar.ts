import type { Widget } from 'instantsearch.js';
import type { ShownSort } from '../src/page/layout.js';
import type { PageWords } from '../src/page/page-words.js';
import { byId } from './dom.js';
import { layout, widgets } from './library.js';
import { say } from './words.js';

const { indexName } = layout;
const ORDERS: Record<ShownSort['type'], Record<'asc' | 'desc', keyof PageWords>> = {
  string: { asc: 'aToZ', desc: 'zToA' },
  number: { asc: 'lowToHigh', desc: 'highToLow' },
  date: { desc: 'newestFirst', asc: 'oldestFirst' },
  boolean: { desc: 'yesFirst', asc: 'noFirst' },
};

function sortMenu(): Widget[] {
  const items = layout.sorts.flatMap(({ name, label, type, means, descendingOnly }) =>
    Object.entries(ORDERS[means === 'year' ? 'date' : type])
      .filter(([order]) => order === 'desc' || !descendingOnly)
      .map(([order, words]) => ({ value: `${indexName}_${name}_${order}`, label: say(words, { field: label }) })),
  );
  if (items.length === 0) return [];
  return [widgets.sortBy({ container: '#sort', items: [{ value: indexName, label: say('bestMatch') }, ...items] })];
}

/** The visitor's choice of list or grid lasts as long as the tab. */
function offerViews(): void {
  const key = `view ${layout.api}`;
  const buttons = [...byId('views').querySelectorAll('button')];
  const show = (view: string): void => {
    byId('hits').className = view;
    for (const button of buttons) button.ariaPressed = String(button.value === view);
  };
  let storage: Storage | undefined;
  try {
    storage = sessionStorage;
  } catch {
    // A browser that blocks storage throws here, and the choice then lasts until the page is loaded again.
  }
  for (const button of buttons) button.onclick = (): void => (show(button.value), storage?.setItem(key, button.value));
  const hasChoice = layout.picture !== undefined || layout.view === 'grid';
  byId('views').hidden = !hasChoice;
  show((hasChoice && storage?.getItem(key)) || layout.view);
}

/** The number of results, the sort menu, the choice of view, and the button that opens the filters on a phone. */
export function toolbarWidgets(): Widget[] {
  const toggle = byId('toggle');
  toggle.hidden = byId('facets').hidden = layout.facets.length === 0;
  toggle.onclick = (): void => {
    toggle.ariaExpanded = String(byId('facets').classList.toggle('open'));
  };
  offerViews();
  const stats = widgets.stats({
    container: '#stats',
    templates: {
      text: ({ nbHits, processingTimeMS }, { html }) =>
        html`<strong>${say('results', { count: nbHits })}</strong>
          <span aria-hidden="true">${` ${say('time', { count: Math.max(1, processingTimeMS) })}`}</span>`,
    },
  });
  return [stats, ...sortMenu()];
}
