import type { Layout } from './layout.js';

const ICON =
  "data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 32 32'%3E%3Cpath d='M15 30V19C7 19 3 15 3 8c8 0 12 3 13 8 0-9 5-13 13-13 0 9-4 14-11 14v13z' fill='%231f8a5b'/%3E%3C/svg%3E";

function escape(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** The empty page, which its script fills. `base` is its path, with a slash at the end. */
export function pageHtml(layout: Layout, base: string): string {
  const title = escape(layout.title);
  const assets = escape(`${base}assets`);
  return `<!doctype html>
<html lang="en">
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
<button id="skip" type="button">Skip to the results</button>
<header>
  <h1><a href="${escape(base)}"><img src="${ICON}" alt="" width="28" height="28"><span>${title}</span></a></h1>
  <div id="query"></div>
</header>
<noscript><p class="notice">This page needs JavaScript.</p></noscript>
<div id="columns">
  <div id="toolbar">
    <div id="stats" role="status"></div>
    <button id="toggle" type="button" aria-expanded="false" aria-controls="facets">Filters</button>
    <div id="sort"></div>
  </div>
  <aside id="facets" aria-label="Filters"></aside>
  <main id="results" tabindex="-1">
    <p id="error" class="notice" role="alert" hidden></p>
    <p id="correction" class="notice" hidden></p>
    <div id="chosen"><div id="refinements"></div><div id="clear"></div></div>
    <div id="hits"></div>
    <nav id="pages" aria-label="Pages"></nav>
  </main>
  <aside id="cloud" aria-labelledby="cloud-title" hidden><h2 id="cloud-title">Words in these results</h2><ul></ul></aside>
</div>
<dialog id="item" aria-labelledby="item-title">
  <form method="dialog"><button aria-label="Close">×</button></form>
  <h2 id="item-title" tabindex="-1"></h2>
  <div id="item-fields"></div>
  <section id="related"><h3>More like this</h3><div></div></section>
</dialog>
</body>
</html>
`;
}
