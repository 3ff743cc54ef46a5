import { hideBrokenPictures } from './card-parts.js';
import { byId } from './dom.js';
import { chosenWidgets, facetWidgets } from './facets.js';
import { HIT_PARAMETERS, hitTemplate } from './hit.js';
import { followItemLinks } from './item.js';
import { supportKeyboard } from './keyboard.js';
import { createSearch, layout, searchClient, widgets } from './library.js';
import { routing } from './routing.js';
import { didYouMean, droppedWords, tagCloud } from './suggestions.js';
import { toolbarWidgets } from './toolbar.js';
import { nameControls, say, sayWith } from './words.js';

const { indexName, limits } = layout;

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
    placeholder: say('search'),
    // On a phone, the keyboard would cover the results.
    autofocus: !matchMedia('(pointer: coarse)').matches,
    showLoadingIndicator: false,
  }),
  ...toolbarWidgets(),
  widgets.hits({
    container: '#cards',
    templates: {
      item: hitTemplate,
      empty: ({ query, nbHits }, { html }) =>
        nbHits > 0
          ? html`<p>${say('pastTheEnd')}</p>`
          : html`<p>${query ? sayWith('nothingFor', { query: html`<q>${query}</q>` }) : say('nothing')}</p>
              <p>${say('tryFewer')}</p>`,
    },
  }),
  widgets.pagination({ container: '#pages', padding: 2, showFirst: false, showLast: false }),
  ...(await facetWidgets()),
  ...chosenWidgets(),
  didYouMean(),
  droppedWords(),
  ...(layout.cloud.length > 0 ? [tagCloud()] : []),
]);

search.on('error', ({ error }: { error: Error }) => {
  const message = error instanceof TypeError ? say('unreachable') : error.message;
  Object.assign(byId('error'), { textContent: message, hidden: false });
});
search.on('render', () => {
  if (search.status === 'idle') byId('error').hidden = true;
  nameControls();
});

hideBrokenPictures();
search.start();
byId('query').querySelector('input')!.maxLength = limits.queryLength;
supportKeyboard(search);
followItemLinks();
