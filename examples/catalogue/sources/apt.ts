import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';

/** One package of a Debian or Ubuntu catalogue. `size` is its installed size in KiB. */
export interface AptPackage {
  id: string;
  title: string;
  body: string;
  section: string;
  priority: string;
  source: string;
  tags: string[];
  size: number;
}

type Stanza = Map<string, string>;

/**
 * The packages in this machine's apt lists, or in the folder `lists`. Long descriptions are in the English translation
 * list, which slim images leave out; without it a package has only its one-line title.
 */
export async function* aptPackages({ lists }: { lists?: string } = {}): AsyncGenerator<AptPackage> {
  const options = ['-o', 'Acquire::Languages=en', ...(lists ? ['-o', `Dir::State::Lists=${lists}`] : [])];
  const packageLists = listFiles('Packages', options);
  if (packageLists.length === 0) throw new Error('apt has no package lists. Run `apt-get update` first.');

  const descriptions = new Map<string | undefined, string | undefined>();
  for await (const stanza of readStanzas(listFiles('Translations', options))) {
    descriptions.set(stanza.get('Description-md5'), stanza.get('Description-en'));
  }
  const seen = new Set<string>();
  for await (const stanza of readStanzas(packageLists)) {
    const id = stanza.get('Package');
    if (id === undefined || seen.has(id)) continue;
    seen.add(id);
    const description = descriptions.get(stanza.get('Description-md5')) ?? stanza.get('Description') ?? '';
    const [title, ...body] = description.split('\n');
    yield {
      id,
      title,
      body: body.join('\n'),
      section: stanza.get('Section') ?? 'unknown',
      priority: stanza.get('Priority') ?? 'optional',
      source: (stanza.get('Source') ?? id).split(' ')[0],
      tags: stanza.get('Tag')?.match(/[^\s,]+/g) ?? [],
      size: Number(stanza.get('Installed-Size') ?? 0),
    };
  }
}

function listFiles(kind: string, options: string[]): string[] {
  const args = [...options, 'indextargets', '--format', '$(FILENAME)', `Identifier: ${kind}`];
  try {
    return execFileSync('apt-get', args, { encoding: 'utf8' }).split('\n').filter(Boolean);
  } catch (cause) {
    throw new Error('Could not run apt-get. The apt catalogue needs Debian or a system derived from it.', { cause });
  }
}

/** The lists may be compressed in any format that apt knows, so apt reads them. */
async function* readStanzas(files: string[]): AsyncGenerator<Stanza> {
  for (const file of files) {
    const reader = spawn('/usr/lib/apt/apt-helper', ['cat-file', file], { stdio: ['ignore', 'pipe', 'inherit'] });
    const closed = once(reader, 'close');
    yield* parseStanzas(createInterface({ input: reader.stdout }));
    if ((await closed)[0] !== 0) throw new Error(`apt could not read ${file}. Run \`apt-get update\`.`);
  }
}

/** Parses Debian's control format: `Name: value` lines, indented continuations, and blank lines between stanzas. */
export async function* parseStanzas(lines: AsyncIterable<string> | Iterable<string>): AsyncGenerator<Stanza> {
  let stanza: Stanza = new Map();
  let name = '';
  for await (const line of lines) {
    if (line === '') {
      if (stanza.size > 0) yield stanza;
      stanza = new Map();
    } else if (line.startsWith(' ')) {
      stanza.set(name, `${stanza.get(name)}\n${line === ' .' ? '' : line.slice(1)}`);
    } else {
      name = line.slice(0, line.indexOf(':'));
      stanza.set(name, line.slice(name.length + 1).trim());
    }
  }
  if (stanza.size > 0) yield stanza;
}
