import type { InstantSearch } from 'instantsearch.js';
import { byId } from './dom.js';

/** What tells a control from the others in its section, whatever its count and state are. */
function identityOf(control: Element): string {
  if (control instanceof HTMLInputElement)
    return control.closest('label')?.querySelector('span')?.textContent ?? control.value;
  return control.querySelector('span')?.textContent ?? '';
}

/** The widgets replace or remove the control that was just used, which would send a keyboard back to the top. */
function keepFocus(search: InstantSearch): void {
  let last: { control: Element; section: Element | null; identity: string } | undefined;
  document.addEventListener('focusin', ({ target }) => {
    const control = target as Element;
    const isOurs = control.closest('#facets, #chosen, #hits, #pages');
    last = isOurs ? { control, section: control.closest('section'), identity: identityOf(control) } : undefined;
  });
  search.on('render', () => {
    if (!last || (last.control.isConnected && !last.control.matches(':disabled'))) return;
    const { control, section, identity } = last;
    const alike = [...(section?.querySelectorAll<HTMLElement>(control.tagName) ?? [])];
    (alike.find((other) => identityOf(other) === identity) ?? byId('results')).focus({ preventScroll: true });
  });
}

/** The skip link, `/` for the search box, and a focus that survives each search. */
export function supportKeyboard(search: InstantSearch): void {
  byId('skip').onclick = (): void => byId('results').focus();
  document.addEventListener('keydown', (event) => {
    const isTyping = (event.target as Element).matches('input:not([type=checkbox], [type=radio]), select');
    if (event.key !== '/' || isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    byId('query').querySelector('input')!.select();
  });
  keepFocus(search);
}
