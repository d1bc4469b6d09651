import fs from 'node:fs';
import { SourceMap, type SourceMapPayload, type SourceMapping } from 'node:module';
import path from 'node:path';

/** Where a compiled script came from. */
export interface Origin {
  /** By its path from the project's root. Alloy's own scripts have none. */
  source?: string;
  /** The lines that Alloy put before the source's first. */
  offset: number;
  /** How many lines the source has, where generated code surrounds them. */
  length?: number;
  /** The XML file from which the surrounding code was generated. */
  view?: string;
  /** The source map of the step from `import` and `export` to CommonJS. */
  map?: string;
}

/** Alloy's template for models has this many lines before the app's code. */
const MODEL_OFFSET = 4;

/** The place in a map's source of a place in its output. Lines and columns count from 1. */
export function lookUp(
  map: SourceMap,
  line: number,
  column = 1,
): { source: string; line: number } | undefined {
  const at = (place: number): Partial<SourceMapping> => map.findEntry(line - 1, place);
  // Before a line's first entry, the answer would be the last entry of the line above.
  const entry = [at(column - 1), at(Infinity)].find(({ generatedLine }) => generatedLine === line - 1);
  return entry?.originalSource === undefined
    ? undefined
    : { source: entry.originalSource, line: entry.originalLine! + 1 };
}

export const parseMap = (json: string): SourceMap => new SourceMap(JSON.parse(json) as SourceMapPayload);

/** Finds the origin of `script`, a path from Resources, by the maps that Alloy left in a compiled project. */
export function originOf(project: string, platform: string, script: string, code: string): Origin {
  const exists = (file: string): boolean => fs.existsSync(path.join(project, file));
  const written = (file: string): string | undefined => [file.replace(/\.js$/, '.ts'), file].find(exists);

  const [, widget = '', model] = /^\/alloy\/(widgets\/[^/]+\/)?models\/(.+)$/.exec(script) ?? [];
  if (model) {
    const names = [model, model.replace(/^./, (first) => first.toLowerCase())];
    const source = names.map((name) => written(`app/${widget}models/${name}`)).find(Boolean);
    return { source, offset: MODEL_OFFSET };
  }

  const mapFile = [`/${platform === 'ios' ? 'iphone' : platform}`, '']
    .map((folder) => `build/map/Resources${folder}${script}.map`)
    .find(exists);
  if (!mapFile) return { offset: 0 };
  const map = parseMap(fs.readFileSync(path.join(project, mapFile), 'utf8'));
  const named = map.payload.sources.find((file) => /^app[\\/]/.test(file));
  if (!named) return { offset: 0 };
  const file = named.replaceAll('\\', '/');
  if (map.payload.sources.length === 1) return { source: written(file), offset: 0 };

  const sources = code.split('\n').map((_, index) => lookUp(map, index + 1)?.source);
  const offset = sources.indexOf(named);
  const [, base, name] = /^(.*?)controllers\/(?:(?:android|ios)\/)?(.*)\.js$/.exec(file) ?? [];
  const view = [`${base}views/${platform}/${name}.xml`, `${base}views/${name}.xml`].find(exists);
  return { source: written(file), offset, length: sources.lastIndexOf(named) - offset + 1, view };
}
