import { isFile } from './files';
import type { Dictionary } from './types';

const PARTS = /^(https?):\/\/(?:[^/?#\\]*@)?([^/?#\\]+)([^?#]*)/i;

export const isAbsolute = (url: string): boolean => PARTS.test(url);

/** Without the parts that may hold credentials. */
export const redact = (url: string): string =>
  String(url)
    .replace(/[?#].*/s, '')
    .replace(/(^|\/\/)[^/]*@/, '$1');

export function originOf(url: string): string {
  const [, scheme = '', host = ''] = PARTS.exec(url.toLowerCase()) ?? [];
  return `${scheme}://${host.replace(scheme === 'http' ? /:80$/ : /:443$/, '')}`;
}

/** Resolves a Location or Link against the URL that sent it. */
export function resolveUrl(base: string, link: string): string {
  if (/^[a-z][\w+.-]*:/i.test(link)) return link;
  const [, scheme, , path = ''] = PARTS.exec(base) ?? [];
  if (link.startsWith('//')) return `${scheme}:${link}`;
  if (link.startsWith('?')) return originOf(base) + path + link;
  let joined = link.startsWith('/') ? link : (path.replace(/[^/]*$/, '') || '/') + link;
  const dots = /^([^?]*?)(?:\/[^/?]+\/\.\.|\/\.\.?)\//;
  while (dots.test(joined)) joined = joined.replace(dots, '$1/');
  return originOf(base) + joined;
}

/** Escapes what either platform would escape in its own way, and keeps existing escapes. */
export function escapeUrl(url: string): string {
  return url
    .replace(/#.*/s, '')
    .replace(
      /^([^/]*\/\/[^/?]*)(.*)/s,
      (_, origin: string, rest: string) =>
        origin + rest.replace(/%(?![\da-f]{2})|[^\w.~!$&'()*+,;=:@/?%-]+/gi, encodeURIComponent),
    );
}

/** `{ a: { b: [1] } }` gives `a[b][]` = 1. `numbered` makes every name unique. */
export function flattenFields(fields: object, numbered = false, prefix = ''): [string, unknown][] {
  return Object.entries(fields).flatMap(([key, given]: [string, unknown]) => {
    const value = (given as Date | null)?.getTime ? (given as Date).toISOString() : given;
    const nested = typeof value === 'object' && value !== null && !isFile(value);
    const name = prefix ? `${prefix}[${Array.isArray(fields) && !nested && !numbered ? '' : key}]` : key;
    if (nested) return flattenFields(value, numbered, name);
    return value === undefined
      ? []
      : [[name, isFile(value) ? value : String(value ?? '')] as [string, unknown]];
  });
}

export const encodeFields = (fields: object): string =>
  flattenFields(fields)
    .map(([name, value]) => `${encodeURIComponent(name)}=${encodeURIComponent(value as string)}`)
    .join('&');

export function withQuery(url: string, query: Dictionary | string | undefined): string {
  const encoded = typeof query === 'string' ? query : encodeFields(query ?? {});
  const base = url.replace(/#.*/s, '');
  return encoded ? base + (/[?&]$/.test(base) ? '' : base.includes('?') ? '&' : '?') + encoded : base;
}
