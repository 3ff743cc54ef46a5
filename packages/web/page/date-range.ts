import type { Widget } from 'instantsearch.js';
import type { ShownFacet } from '../src/page/layout.js';
import { element } from './dom.js';
import { connectors } from './library.js';
import { dayOf, startOfDay } from './values.js';
import { say } from './words.js';

/** Two date inputs on the connector of the range widget, which itself shows only numbers. Both days are included. */
export function dateRange(container: HTMLElement, facet: ShownFacet): Widget {
  const inputs = [say('from'), say('to')].map((end) =>
    element('input', { type: 'date', max: '9999-12-31', ariaLabel: `${facet.label}: ${end}` }),
  );
  const form = element(
    'form',
    { className: 'dates' },
    element('label', {}, say('from'), inputs[0]),
    element('label', {}, say('to'), inputs[1]),
    element('button', { type: 'submit' }, say('go')),
  );
  container.append(form);
  let shown = '';

  return connectors.connectRange(({ start, instantSearchInstance }) => {
    if (shown !== String(start)) {
      inputs.forEach((input, i) => (input.value = Number.isFinite(start[i]) ? dayOf(start[i]!, facet) : ''));
    }
    shown = String(start);
    // The connector's own `refine` passes over a day that lies outside the matches.
    form.onsubmit = (event): void => {
      event.preventDefault();
      const [from, to] = inputs.map(({ value }) => value);
      const helper = instantSearchInstance.helper!.removeNumericRefinement(facet.name);
      if (from) helper.addNumericRefinement(facet.name, '>=', startOfDay(from, facet));
      if (to) helper.addNumericRefinement(facet.name, '<=', startOfDay(to, facet, 1) - 1);
      helper.search();
    };
  })({ attribute: facet.name });
}
