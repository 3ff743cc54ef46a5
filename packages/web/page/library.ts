import type create from 'instantsearch.js';
import type * as Connectors from 'instantsearch.js/es/connectors/index.js';
import type * as Routers from 'instantsearch.js/es/lib/routers/index.js';
import type * as Widgets from 'instantsearch.js/es/widgets/index.js';
import { createBrowserClient } from '../src/browser.js';
import type { Layout } from '../src/page/layout.js';

/** The bundle that the page loads before this script. Its package is needed only for the types. */
declare const instantsearch: typeof create & {
  widgets: typeof Widgets;
  connectors: typeof Connectors;
  routers: typeof Routers;
};

export const createSearch: typeof create = instantsearch;
export const widgets: typeof Widgets = instantsearch.widgets;
export const connectors: typeof Connectors = instantsearch.connectors;
export const routers: typeof Routers = instantsearch.routers;

export const layout = JSON.parse(document.body.dataset.layout!) as Layout;
export const searchClient = createBrowserClient(layout.api);
