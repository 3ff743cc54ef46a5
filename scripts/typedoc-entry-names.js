// A TypeDoc plugin that names each module as it is imported, such as `xapling/web`, and not by its folder.
import { Converter } from 'typedoc';
import { ENTRIES } from './build/entries.js';

export function load({ converter }) {
  converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => {
    for (const module of project.children) {
      const sources = [`packages/${module.name}.ts`, `packages/${module.name}/index.ts`];
      module.name = ENTRIES.find(({ source }) => sources.includes(source)).name;
    }
  });
}
