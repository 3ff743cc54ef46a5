import type { Hit, TemplateParams } from 'instantsearch.js';
import { layout, searchClient } from './library.js';
import { format, valuesAt } from './values.js';

type Html = TemplateParams['html'];
type Markup = ReturnType<Html>;

const MOST_VALUES = 4;
const { heading, subheading, summary, details } = layout;
const present = (...names: (string | undefined)[]): string[] => names.filter((name) => name !== undefined);

/** What a request must ask for, so that `hitTemplate` has it. */
export const HIT_PARAMETERS = {
  attributesToRetrieve: present(heading, subheading, ...details.map(({ name }) => name)),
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
    const values = valuesAt(hit, field.name).map((value) => format(value, field));
    if (values.length === 0) return [];
    const more = values.length > MOST_VALUES ? ` +${values.length - MOST_VALUES}` : '';
    return [
      html`<div>
        <dt>${field.label}</dt>
        <dd>${values.slice(0, MOST_VALUES).join(', ') + more}</dd>
      </div>`,
    ];
  });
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
  return html`<article>
    <h2>
      <a href=${link} onClick=${logClick} onAuxClick=${logClick} dir="auto">
        ${title ? components.Highlight({ hit: title, attribute: 'text' }) : hit.objectID}
      </a>
    </h2>
    ${layout.hasText && html`<a class="like" href=${link}>More like this</a>`}
    ${line && html`<p class="subheading" dir="auto">${components.Highlight({ hit: line, attribute: 'text' })}</p>`}
    ${passage && html`<p class="summary" dir="auto">${components.Snippet({ hit: passage, attribute: 'text' })}</p>`}
    <dl>${footer(hit, html)}</dl>
  </article>`;
}
