import { isRecord } from '../backbone/runtime';
import type { Attributes } from '../backbone/types';
import { core } from '../db';

const TAG = '$nitinol';

/** JSON that keeps dates and removed attributes. */
export function encode(value: unknown): string {
  return JSON.stringify(value, function (this: Attributes, key, plain: unknown) {
    const original: unknown = this[key];
    if (core.isDate(original)) return { [TAG]: original.getTime() };
    if (typeof (original as Attributes | null)?.addEventListener === 'function')
      throw new TypeError(`offline: "${key}" is a native object, which cannot be queued`);
    return plain === undefined && key !== TAG ? { [TAG]: 'unset' } : plain;
  });
}

export function mapDeep(value: unknown, change: (value: unknown) => unknown): unknown {
  const changed = change(value);
  if (changed !== value || core.isDate(value)) return changed;
  if (Array.isArray(value)) return value.map((item) => mapDeep(item, change));
  return isRecord(value)
    ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, mapDeep(item, change)]))
    : value;
}

const untag = (value: unknown): unknown =>
  isRecord(value) && TAG in value
    ? value[TAG] === 'unset'
      ? undefined
      : new Date(value[TAG] as number)
    : value;

export const decode = <T = Attributes>(json: string): T =>
  (json.includes(TAG) ? mapDeep(JSON.parse(json), untag) : JSON.parse(json)) as T;

export const copy = <T>(value: T): T => decode<T>(encode(value));

const SECRET =
  /token|secret|passw|credential|signature|session|nonce|jwt|(^|api|access|[_-])(key|auth|sig)$|^authorization$/i;

/** Whole names only, because a `page_access_token` is a credential. */
const CURSOR =
  /^(\$|%24)?(next|(next[_-]?)?page|paging|pagination|skip|cursor|continuation|(exclusive[_-]?)?start)[_-]?(token|key)$/i;
const isSecret = (name: string): boolean => SECRET.test(name) && !CURSOR.test(name);

/** Parameters are stored only if their names do not sound like credentials. */
export function withoutSecrets(parameters: Attributes = {}): Attributes {
  const kept = Object.entries(parameters).filter(([name, value]) => value !== undefined && !isSecret(name));
  return Object.fromEntries(
    kept
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([name, value]) => [name, isRecord(value) && !core.isDate(value) ? withoutSecrets(value) : value]),
  );
}

export function urlWithoutSecrets(url: string): string {
  const [path, query = ''] = url.replace(/\/\/[^/]*@/, '//').split(/\?(.*)/s);
  const kept = query.split('&').filter((pair) => pair && !isSecret(pair.split('=')[0]));
  return kept.length ? `${path}?${kept.join('&')}` : path;
}
