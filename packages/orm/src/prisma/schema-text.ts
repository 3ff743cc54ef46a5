// Reads the models in the text of a Prisma schema. The client's own description of them leaves out their keys.
// Prisma has checked the text, in which every field and every `@@` attribute stands on a line of its own.

/** A model, with its names in the database. */
export interface PrismaModel {
  readonly name: string;
  readonly table: string;
  readonly schema: string | undefined;
  /** The fields of its primary key, or failing that of a unique one. */
  readonly key: readonly string[];
  readonly fields: readonly PrismaField[];
}

/** A column or a relation of a model. */
export interface PrismaField {
  readonly name: string;
  /** A scalar type, an enum or a model. */
  readonly type: string;
  readonly isList: boolean;
  readonly column: string;
  readonly relationName: string | undefined;
  /** On the side of a relation that has the foreign key, its fields and those that they refer to. */
  readonly from: readonly string[];
  readonly to: readonly string[];
}

const STRING_OR_COMMENT = /"(?:[^"\\\n]|\\.)*"|\/\/.*|\/\*[^]*?\*\//g;
const MODEL = /^\s*(?:model|view)\s+([^\s{]+)\s*\{([^]*?)^\s*\}/gm;
const FIELD = /^\s*([^\s@]+)\s+([^\s[?@]+)(\[\])?(.*)$/;

/** Strings are set aside and numbered, so that nothing inside one is taken for syntax. */
function withoutStrings(text: string): { code: string; strings: string[] } {
  const strings: string[] = [];
  const code = text.replace(STRING_OR_COMMENT, (found) =>
    found.startsWith('"') ? `"${strings.push(found.slice(1, -1).replace(/\\(["\\])/g, '$1')) - 1}"` : '',
  );
  return { code, strings };
}

function readModel(name: string, body: string, strings: readonly string[]): PrismaModel {
  const text = (pattern: RegExp, code: string): string | undefined => strings[Number(pattern.exec(code)?.[1])];
  const list = (pattern: RegExp, code: string): string[] =>
    pattern
      .exec(code)?.[1]
      .replace(/\([^)]*\)/g, '')
      .match(/[^\s,]+/g) ?? [];
  const lines = body.split(/[\r\n]+/).flatMap((line) => (FIELD.test(line) ? [FIELD.exec(line)!] : []));
  const marked = (pattern: RegExp): string[] => lines.filter((line) => pattern.test(line[4])).map((line) => line[1]);
  const keys = [
    marked(/@id\b/),
    list(/@@id\([^[]*\[([^\]]*)\]/, body),
    marked(/@unique\b/),
    list(/@@unique\([^[]*\[([^\]]*)\]/, body),
  ];
  return {
    name,
    table: text(/@@map\([^")]*"(\d+)"/, body) ?? name,
    schema: text(/@@schema\([^")]*"(\d+)"/, body),
    key: keys.find((key) => key.length > 0) ?? [],
    fields: lines.map(([, field, type, brackets, attributes]) => ({
      name: field,
      type,
      isList: brackets !== undefined,
      column: text(/@map\([^")]*"(\d+)"/, attributes) ?? field,
      relationName: text(/@relation\((?:\s*|[^)]*\bname\s*:\s*)"(\d+)"/, attributes),
      from: list(/\bfields\s*:\s*\[([^\]]*)\]/, attributes),
      to: list(/\breferences\s*:\s*\[([^\]]*)\]/, attributes),
    })),
  };
}

const known = new Map<string, ReadonlyMap<string, PrismaModel>>();

/** The models of a schema, by name. */
export function modelsIn(schema: string): ReadonlyMap<string, PrismaModel> {
  if (!known.has(schema)) {
    const { code, strings } = withoutStrings(schema);
    const models = [...code.matchAll(MODEL)].map(([, name, body]) => readModel(name, body, strings));
    known.set(schema, new Map(models.map((model) => [model.name, model])));
  }
  return known.get(schema)!;
}
