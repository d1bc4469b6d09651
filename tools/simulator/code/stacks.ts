import fs from 'node:fs';
import type { SourceMap } from 'node:module';
import path from 'node:path';
import { mapOfTypeScript } from './es-modules';
import { lookUp, parseMap, type Origin } from './origins';

const KIT = path.resolve(__dirname, '../..') + path.sep;
const FRAME = /^\s+at /;
/** A frame in a script, or the heading of a syntax error. */
const PLACE = /^(\s+at (?:.*? \(|async )?|)(\/.*?):(\d+)(?::(\d+))?(\)?)$/;

/** Rewrites stacks to name the app's source files and lines. */
export class Stacks {
  private readonly origins: Map<string, Origin>;
  private readonly maps = new Map<string, SourceMap>();

  constructor(
    private readonly project: string,
    origins: Record<string, Origin>,
  ) {
    this.origins = new Map(Object.entries(origins));
  }

  /** For a script that is read from the project only when it is required. */
  add(script: string, origin: Origin): void {
    this.origins.set(script, origin);
  }

  /** Leaves out the frames of the simulator, of Node and of the code that starts an Alloy app. */
  rewrite(stack: string): string {
    const lines: string[] = [];
    let callerDropped = false;
    for (const line of stack.split('\n').reverse()) {
      // A built-in such as Array.forEach has no place, and belongs to whoever called it.
      const rewritten: string | undefined =
        callerDropped && FRAME.test(line) && line.endsWith('(<anonymous>)')
          ? undefined
          : this.rewriteLine(line);
      callerDropped = rewritten === undefined;
      if (rewritten !== undefined) lines.unshift(rewritten);
    }
    return lines.join('\n');
  }

  private rewriteLine(text: string): string | undefined {
    if (FRAME.test(text) && (text.includes(KIT) || /[ (](node:|evalmachine)/.test(text))) return undefined;
    const [, before, script, line, column = 1, after] = PLACE.exec(text) ?? [];
    const origin = this.origins.get(script);
    if (!origin) return text;
    const place = this.placeOf(script, origin, Number(line), Number(column));
    return place && before + place + after;
  }

  private placeOf(script: string, origin: Origin, line: number, column: number): string | undefined {
    const { source, offset, length = Infinity, view, map } = origin;
    const compiled = map
      ? lookUp(
          this.mapFor(script, () => map),
          line,
          column,
        )?.line
      : line;
    // Such a line is in a helper that the transpiler added.
    if (!compiled) return undefined;
    const own = compiled - offset;
    if (own < 1 || own > length) return view ?? (script === '/app.js' ? undefined : source);
    if (!source) return view ?? `${script.slice(1)}:${compiled}`;
    if (!source.endsWith('.ts')) return `${source}:${own}`;
    const file = path.join(this.project, source);
    if (!fs.existsSync(file)) return source;
    const typed = this.mapFor(source, () => mapOfTypeScript(fs.readFileSync(file, 'utf8')));
    const written = lookUp(typed, own)?.line;
    return written ? `${source}:${written}` : source;
  }

  private mapFor(key: string, read: () => string): SourceMap {
    if (!this.maps.has(key)) this.maps.set(key, parseMap(read()));
    return this.maps.get(key)!;
  }
}
