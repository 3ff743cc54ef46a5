import type { Hit, TemplateParams } from 'instantsearch.js';
import { valuesAt } from '../src/page/values-at.js';
import { linkOf, picturesOf, priceOf, ratingOf } from './card-parts.js';
import { layout, searchClient } from './library.js';
import { formatAll } from './values.js';
import { say, sayWith } from './words.js';

type Html = TemplateParams['html'];
type Markup = ReturnType<Html>;

const MOST_VALUES = 4;
const { heading, subheading, summary, details, rating, currency } = layout;
const present = (...names: (string | undefined)[]): string[] => names.filter((name) => name !== undefined);

/** What a request must ask for, so that `hitTemplate` has it. */
export const HIT_PARAMETERS = {
  attributesToRetrieve: present(
    heading,
    subheading,
    layout.picture,
    layout.link,
    rating?.name,
    rating?.votes,
    currency && 'field' in currency ? currency.field : undefined,
    ...details.map(({ name }) => name),
  ),
  attributesToHighlight: present(heading, subheading),
  attributesToSnippet: summary === undefined ? [] : [`${summary}:26`],
};

/** The components look a dotted name up in nested objects only, and a column of a file may have a dot in its name. */
function marked(hit: Hit, kind: '_highlightResult' | '_snippetResult', name: string | undefined): Hit | undefined {
  const texts = name === undefined ? [] : valuesAt(hit[kind], name).filter((text) => Object(text).value);
  return texts.length > 0 ? ({ [kind]: { text: texts } } as unknown as Hit) : undefined;
}

export function itemLink(objectID: string): string {
  return `#${new URLSearchParams({ item: objectID })}`;
}

function footer(hit: Hit, html: Html): Markup[] {
  return details.flatMap((field) => {
    const isPrice = field.name === layout.price;
    const values = isPrice ? present(priceOf(hit)) : formatAll(hit, field);
    if (values.length === 0) return [];
    const more = values.length > MOST_VALUES ? ` +${values.length - MOST_VALUES}` : '';
    return [
      html`<div class=${isPrice ? 'price' : undefined}>
        <dt>${field.label}</dt>
        <dd>${values.slice(0, MOST_VALUES).join(', ') + more}</dd>
      </div>`,
    ];
  });
}

function stars(hit: Hit, html: Html): Markup | undefined {
  const shown = ratingOf(hit);
  return (
    shown &&
    html`<p class="rating">
      <span class="stars" role="img" aria-label=${shown.spoken} style=${{ '--share': String(shown.share) }}></span>
      <span aria-hidden="true">${shown.value}</span><span>${shown.votes}</span>
    </p>`
  );
}

/** The heading has the same link, so keyboards and screen readers pass over this one. */
function picture(hit: Hit, html: Html, onClick: () => void): Markup {
  const source = picturesOf(hit).at(0);
  return html`<a class="picture" href=${itemLink(hit.objectID)} onClick=${onClick} tabindex="-1" aria-hidden="true">
    ${source && html`<img referrerpolicy="no-referrer" loading="lazy" alt="" src=${source} key=${source} />`}
  </a>`;
}

/** One hit. The `html` tag makes every value text, and the two components escape what they mark. */
export function hitTemplate(hit: Hit, { html, components }: TemplateParams): Markup {
  const title = marked(hit, '_highlightResult', heading);
  const line = marked(hit, '_highlightResult', subheading);
  const passage = marked(hit, '_snippetResult', summary);
  const link = itemLink(hit.objectID);
  const logClick = (): void => {
    // Nobody who is searching needs to hear that a click was lost.
    if (hit.__queryID)
      searchClient.sendClick({ queryID: hit.__queryID, objectID: hit.objectID }).catch(() => undefined);
  };
  const site = linkOf(hit);
  const foot = footer(hit, html);
  const missing = (hit._missingWords as string[] | undefined)?.join(' ');
  return html`<article>
    ${layout.picture !== undefined && picture(hit, html, logClick)}
    <div class="text">
      <h2>
        <a href=${link} onClick=${logClick} onAuxClick=${logClick} dir="auto">
          ${title ? components.Highlight({ hit: title, attribute: 'text' }) : hit.objectID}
        </a>
      </h2>
      ${line && html`<p class="subheading" dir="auto">${components.Highlight({ hit: line, attribute: 'text' })}</p>`}
      ${stars(hit, html)}
      ${passage && html`<p class="summary" dir="auto">${components.Snippet({ hit: passage, attribute: 'text' })}</p>`}
      ${missing && html`<p class="missing">${sayWith('missing', { words: html`<s>${missing}</s>` })}</p>`}
      ${foot.length > 0 && html`<dl>${foot}</dl>`}
    </div>
    <div class="actions">
      ${site && html`<a class="site" href=${site.href} rel="noreferrer nofollow" onClick=${logClick}>${site.site}</a>`}
      ${layout.hasText && html`<a class="like" href=${link}>${say('moreLikeThis')}</a>`}
    </div>
  </article>`;
}
