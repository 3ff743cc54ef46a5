import type { Widget } from 'instantsearch.js';
import type { SearchResponse } from '../src/browser.js';
import { byId, element } from './dom.js';
import { layout, searchClient } from './library.js';
import { sayWith } from './words.js';

const CLOUD_WORDS = 28;
/** A cloud costs more than a page of hits, so it waits for a pause in the typing. */
const CLOUD_DELAY = 150;

/** Offers the corrected query, when the server has one. */
export function didYouMean(): Widget {
  const notice = byId('correction');
  return {
    $$type: 'xapling.didYouMean',
    render({ results, helper }): void {
      const corrected = (results as Partial<SearchResponse> | null)?.didYouMean;
      notice.hidden = corrected === undefined;
      if (corrected === undefined) return;
      const accept = (): void => {
        helper.setQuery(corrected).search();
        byId('results').focus({ preventScroll: true });
      };
      const query = element('button', { type: 'button', onclick: accept }, corrected);
      notice.replaceChildren(...sayWith('didYouMean', { query }));
    },
  };
}

/** Says so when nothing has all the words. Each hit then names those that it lacks. */
export function droppedWords(): Widget {
  return {
    $$type: 'xapling.droppedWords',
    render({ results }): void {
      const notice = byId('relaxed');
      notice.hidden = !(results as Partial<SearchResponse> | null)?.relaxed;
      const query = element('q', {}, results?.query ?? '');
      notice.replaceChildren(...(notice.hidden ? [] : sayWith('wordsDropped', { query })));
    },
  };
}

/** Each word once, though two fields have it or one has its plural, and no bare numbers or single letters. */
function distinctWords<Tag extends { readonly term: string }>(tags: readonly Tag[]): Tag[] {
  const keyOf = ({ term }: Tag): string =>
    term
      .normalize('NFD')
      .replace(/\p{M}/gu, '')
      .toLowerCase()
      .replace(/(?<=...)['’]?s$/, '');
  const words = tags.filter(({ term }) => /\p{L}/u.test(term) && !/^[a-z]$/i.test(term));
  return words.filter((tag, i) => words.findIndex((other) => keyOf(other) === keyOf(tag)) === i);
}

/** The telling words of the matches. Choosing one adds it to the query. */
export function tagCloud(): Widget {
  const cloud = byId('cloud');
  let timer: number | undefined;
  let wanted = '';

  function show(tags: NonNullable<SearchResponse['tagCloud']>, choose: (term: string) => void): void {
    const items = distinctWords(tags)
      .toSorted((a, b) => a.term.localeCompare(b.term, layout.locale))
      .map(({ term, weight }) => {
        const button = element('button', { type: 'button', onclick: () => choose(term) }, term);
        button.style.setProperty('--weight', weight.toFixed(2));
        return element('li', {}, button);
      });
    cloud.querySelector('ul')!.replaceChildren(...items);
    cloud.hidden = items.length === 0;
  }

  return {
    $$type: 'xapling.tagCloud',
    render({ results, helper }): void {
      if (!results) return;
      const { state } = helper;
      const { query = '', facetFilters, numericFilters, typoTolerance } = helper.getQuery() as Record<string, unknown>;
      const params = {
        query,
        facetFilters,
        numericFilters,
        typoTolerance,
        hitsPerPage: 0,
        tagCloud: CLOUD_WORDS,
        tagCloudAttributes: layout.cloud,
      };
      const key = JSON.stringify(params);
      if (key === wanted) return;
      wanted = key;
      const choose = (term: string): void => {
        helper.setQuery(`${state.query ?? ''} ${term}`.trim()).search();
        byId('results').focus();
      };
      clearTimeout(timer);
      timer = setTimeout(async () => {
        const answer = await searchClient.search([{ indexName: layout.indexName, params }]).catch(() => undefined);
        if (key === wanted) show(answer?.results[0].tagCloud ?? [], choose);
      }, CLOUD_DELAY);
    },
  };
}
