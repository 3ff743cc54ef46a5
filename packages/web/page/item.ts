import type { InstantSearch } from 'instantsearch.js';
import { byId, element } from './dom.js';
import { HIT_PARAMETERS, hitTemplate } from './hit.js';
import { HTML_FIELDS, showItem } from './item-fields.js';
import { createSearch, layout, searchClient, widgets } from './library.js';
import { say } from './words.js';

const { indexName } = layout;
const MOST_RELATED = 6;

function idInAddress(): string | null {
  return new URLSearchParams(location.hash.slice(1)).get('item');
}

function showRelated(objectID: string): InstantSearch {
  const container = element('div');
  byId('related').lastElementChild!.replaceWith(container);
  const search = createSearch({ indexName, searchClient, future: { preserveSharedStateOnUnmount: true } });
  search.addWidgets([
    widgets.relatedProducts({
      container,
      objectIDs: [objectID],
      limit: Math.min(MOST_RELATED, layout.limits.hitsPerPage),
      queryParameters: {
        ...HIT_PARAMETERS,
        attributesToSnippet: layout.subheading ? [] : HIT_PARAMETERS.attributesToSnippet,
      },
      templates: {
        header: () => null,
        item: hitTemplate,
        empty: (_, { html }) => html`<p>${say('nothingLikeIt')}</p>`,
      },
    }),
  ]);
  search.on('error', ({ error }: { error: Error }) => container.replaceChildren(error.message));
  search.start();
  return search;
}

/** Shows the document that the address names after its `#`, with those that are like it, in a dialog. */
export function followItemLinks(): void {
  const dialog = byId<HTMLDialogElement>('item');
  let related: InstantSearch | undefined;

  async function show(): Promise<void> {
    const id = idInAddress();
    if (!id) return dialog.close();
    const params = {
      facetFilters: [`objectID:${id.replace(/^-/, '\\-')}`],
      hitsPerPage: 1,
      attributesToHighlight: HTML_FIELDS,
    };
    const found = await searchClient.search([{ indexName, params }]).then(
      ({ results }) => results[0].hits.at(0) ?? say('noSuchItem'),
      (error: Error) => error.message,
    );
    if (id !== idInAddress()) return;
    related?.dispose();
    related = typeof found !== 'string' && layout.hasText ? showRelated(id) : undefined;
    byId('related').hidden = !related;
    if (typeof found !== 'string') showItem(found);
    else {
      byId('item-title').textContent = found;
      for (const part of ['item-card', 'item-fields']) byId(part).replaceChildren();
    }
    if (!dialog.open) dialog.showModal();
    byId('item-title').focus();
    dialog.scrollTop = 0;
  }

  dialog.addEventListener('close', () => {
    if (idInAddress()) history.pushState(null, '', location.pathname + location.search);
  });
  dialog.addEventListener('click', ({ clientX: x, clientY: y, target }) => {
    const { left, right, top, bottom } = dialog.getBoundingClientRect();
    if (target === dialog && (x < left || x > right || y < top || y > bottom)) dialog.close();
  });
  // The browser's own way of following the link would drop the focus, which the dialog has to give back.
  document.addEventListener('click', (event) => {
    const link = (event.target as Element).closest<HTMLAnchorElement>('a[href^="#item="]');
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    history.pushState(null, '', link.href);
    void show();
  });
  addEventListener('hashchange', show);
  void show();
}
