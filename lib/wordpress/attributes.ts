import { isRecord } from '../backbone/runtime';
import type { Attributes } from '../backbone/types';
import { fromEmbeds } from './embeds';
import type { Settings } from './options';
import { escapeText, gistOf, plainText } from './text';

/** The fields that WordPress sends rendered, and in the edit context raw too. The first four are plain text here. */
export const TEXTS = ['title', 'excerpt', 'caption', 'name', 'content', 'description'];
export const isPlain = (name: string): boolean => TEXTS.slice(0, 4).includes(name);
/** WordPress merges these by key, so each key is a field of its own, such as "meta.stock". */
const KEYED = ['meta', 'acf'];
const NEVER_SENT = RegExp(
  `^(id|guid|modified(_gmt)?|_links|_embedded|locked|protected|(${TEXTS.join('|')})(Html|Raw))$`,
);
/** Before 6.7, the rendered title of a private post starts with this word, in the site's language. */
const PRIVATE =
  /^(Priv(at[eo]?|ado|é)|Prywatne|Soukromé|Yksityinen|Özel|Личное|非公開|私密|비공개)\s?[:：]\s*/;

/** What a rendered field shows as. */
export function shownText(name: string, html: string, { status, slug, titleRaw }: Attributes): string {
  if (!isPlain(name)) return html;
  const text = plainText(html);
  const rest = name === 'title' && status === 'private' ? text.replace(PRIVATE, '') : text;
  if (rest === text) return text;
  const isOwn =
    typeof titleRaw === 'string' ? PRIVATE.test(titleRaw) : /^priv/.test(slug ?? '') && PRIVATE.test(text);
  return isOwn && !PRIVATE.test(rest) ? text : rest;
}

/** From WordPress's record to a model's attributes. Attributes pass unchanged. */
export function toAttributes(
  record: Attributes,
  { type, embed = true }: Pick<Settings, 'type' | 'embed'>,
): Attributes {
  // A site's own field, such as `image`, beats one that is derived here.
  const attributes = { ...fromEmbeds(record, embed), ...record };
  for (const name of TEXTS) {
    const value: unknown = record[name];
    const isBare =
      (name === 'name' || (name === 'title' && type === 'search')) && record[`${name}Html`] === undefined;
    const html = isRecord(value) ? (value.rendered ?? value.raw) : isBare ? value : undefined;
    if (typeof html !== 'string') continue;
    if (isRecord(value) && 'raw' in value) attributes[`${name}Raw`] = value.raw ?? undefined;
    attributes[`${name}Html`] = html;
    attributes[name] = shownText(name, html, attributes);
  }
  // A comment has no title or excerpt to show in a list.
  if (type === 'comments' && isRecord(record.content))
    attributes.excerpt = plainText(attributes.content ?? '');
  if (isRecord(record.guid)) attributes.guid = record.guid.rendered ?? record.guid.raw;
  const body = [record.content, record.excerpt].find((part) => isRecord(part) && 'protected' in part);
  if (body?.protected || record.protected)
    attributes.protected = Boolean(body?.protected ?? record.protected);
  if (body) attributes.locked = Boolean(body.protected && !body.rendered && typeof body.raw !== 'string');
  for (const name of ['date', 'modified']) {
    // The times carry no zone, and only the _gmt one is in a known zone.
    const utc: unknown = record[`${name}_gmt`];
    if (typeof utc === 'string' && !record[name]?.getTime)
      attributes[name] = new Date(`${utc.replace(/Z$/, '')}Z`);
  }
  return attributes;
}

/** Whether a text attribute is still WordPress's rendering, which must never be written back. */
export function isRendering(name: string, value: unknown, attributes: Attributes): boolean {
  const html: unknown = attributes[`${name}Html`];
  return TEXTS.includes(name) && typeof html === 'string' && value === shownText(name, html, attributes);
}

/** The raw form of what the app has put in a text attribute, and back. */
export const toRaw = (name: string, value: unknown): unknown =>
  isPlain(name) && typeof value === 'string' ? escapeText(value) : value;
export const fromRaw = (name: string, raw: string): string => (isPlain(name) ? plainText(raw) : raw);

/** Spreads `meta` into "meta.key" fields. PHP sends an empty one as a list. */
export const flatten = (attributes: Attributes): Attributes =>
  Object.fromEntries(
    Object.entries(attributes).flatMap(([name, value]) =>
      KEYED.includes(name) && typeof value === 'object' && value
        ? Object.entries(value).map(([key, item]) => [`${name}.${key}`, item])
        : [[name, value]],
    ),
  );

/** Lays fields over attributes, with each "meta.key" inside `meta`. */
export function overlay(attributes: Attributes, fields: Attributes): Attributes {
  const result = { ...attributes };
  for (const [name, value] of Object.entries(fields)) {
    const [, holder, key] = /^(\w+)\.(.*)/s.exec(name) ?? [];
    if (KEYED.includes(holder)) result[holder] = { ...result[holder], [key]: value };
    else result[name] = value;
  }
  return result;
}

/** From attributes to the fields of a write. WordPress ignores those that it does not know or let be written. */
export function toFields(attributes: Attributes): Attributes {
  const fields: Attributes = {};
  for (const [name, value] of Object.entries(overlay({}, attributes))) {
    if (NEVER_SENT.test(name) || value === undefined) continue;
    if (name === 'date' && value?.getTime)
      fields.date_gmt = (value as Date).toISOString().replace(/\.\d+Z$/, '');
    else fields[name] ??= toRaw(name, value);
  }
  return fields;
}

/** Whether a rendered text still stands for the raw one that an earlier reply gave. */
export const isSameVersion = (old: Attributes, fresh: Attributes, oldHtml: string, html: string): boolean =>
  (!old.modified_gmt || !fresh.modified_gmt || old.modified_gmt === fresh.modified_gmt) &&
  (html ? gistOf(html) === gistOf(oldHtml) : Boolean(fresh.modified_gmt));
