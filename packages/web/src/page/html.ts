import type { Layout } from './layout.js';
import { ENGLISH, type PageWords } from './page-words.js';

const RIGHT_TO_LEFT = /^(?:ar|fa|he|ps|ur|yi)\b/i;
const VIEW_ICONS = {
  list: 'M1 2h14v3H1zm0 4.5h14v3H1zM1 11h14v3H1z',
  grid: 'M1 1h6v6H1zm8 0h6v6H9zM1 9h6v6H1zm8 0h6v6H9z',
};

const ICON =
  "data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 32 32'%3E%3Cpath d='M15 30V19C7 19 3 15 3 8c8 0 12 3 13 8 0-9 5-13 13-13 0 9-4 14-11 14v13z' fill='%231f8a5b'/%3E%3C/svg%3E";

function escape(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** The empty page, which its script fills. `base` is its path, with a slash at the end. */
export function pageHtml(layout: Layout, base: string): string {
  const title = escape(layout.title);
  const assets = escape(`${base}assets`);
  const say = (name: Exclude<keyof PageWords, 'results'>): string => escape(layout.words[name] ?? ENGLISH[name]);
  const view = (name: 'list' | 'grid'): string =>
    `<button type="button" value="${name}" aria-label="${say(name)}" title="${say(name)}">` +
    `<svg viewBox="0 0 16 16" aria-hidden="true"><path d="${VIEW_ICONS[name]}"/></svg></button>`;
  return `<!doctype html>
<html lang="${escape(layout.locale)}" dir="${RIGHT_TO_LEFT.test(layout.locale) ? 'rtl' : 'ltr'}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<link rel="icon" href="${ICON}">
<link rel="stylesheet" href="${assets}/page.css">
<script defer src="${assets}/instantsearch.js"></script>
<script type="module" src="${assets}/page/main.js"></script>
</head>
<body data-layout="${escape(JSON.stringify(layout))}">
<button id="skip" type="button">${say('skip')}</button>
<header>
  <h1><a href="${escape(base)}"><img src="${ICON}" alt="" width="28" height="28"><span>${title}</span></a></h1>
  <div id="query"></div>
</header>
<noscript><p class="notice">${say('needsScript')}</p></noscript>
<div id="columns">
  <section id="toolbar" aria-labelledby="stats">
    <div id="stats" role="status"></div>
    <button id="toggle" type="button" aria-expanded="false" aria-controls="facets">${say('filters')}</button>
    <div id="sort"></div>
    <div id="views" hidden>${view('list')}${view('grid')}</div>
  </section>
  <aside id="facets" aria-label="${say('filters')}"></aside>
  <main id="results" tabindex="-1">
    <p id="error" class="notice" role="alert" hidden></p>
    <p id="correction" class="notice" hidden></p>
    <div id="chosen"><div id="refinements"></div><div id="clear"></div></div>
    <div id="hits"><div id="relaxed" class="notice" role="status" hidden></div><div id="cards"></div></div>
    <nav id="pages" aria-label="${say('pages')}"></nav>
  </main>
  <aside id="cloud" aria-labelledby="cloud-title" hidden><h2 id="cloud-title">${say('cloud')}</h2><ul></ul></aside>
</div>
${layout.picture === undefined ? '' : `<footer>${say('picturesElsewhere')}</footer>`}
<dialog id="item" aria-labelledby="item-title">
  <form method="dialog"><button aria-label="${say('close')}">×</button></form>
  <h2 id="item-title" tabindex="-1"></h2>
  <div id="item-card"></div>
  <div id="item-fields"></div>
  <section id="related"><h3>${say('moreLikeThis')}</h3><div></div></section>
</dialog>
</body>
</html>
`;
}
