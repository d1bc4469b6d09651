import { isRecord } from '../backbone/runtime';
import type { Attributes } from '../backbone/types';
import { escapeText, plainText } from './text';

const PLAIN = ['title', 'excerpt', 'caption', 'name'];
const RENDERED = [...PLAIN, 'content', 'description', 'guid'];
const DATES = ['date', 'modified'];
const READ_ONLY =
  /^(id|guid|link|type|taxonomy|count|modified(_gmt)?|_links|_embedded|authorName|image|thumbnail|terms|file)$|(Html|Raw)$/;

function embedded(record: Attributes): Attributes {
  const { author, 'wp:featuredmedia': media, 'wp:term': terms } = record._embedded ?? {};
  const result: Attributes = {};
  // What the user may not see is embedded as an error, which has none of these fields.
  const name = author?.[0]?.name ?? record.author_name;
  if (name !== undefined) result.authorName = plainText(name);
  const picture = record.source_url ? record : media?.[0];
  if (picture?.source_url || record.featured_media === 0) {
    result.image = picture?.source_url ?? null;
    result.thumbnail = picture?.media_details?.sizes?.thumbnail?.source_url ?? result.image;
  }
  if (terms) {
    const named = (terms as Attributes[]).flat().filter((term) => term?.name !== undefined);
    result.terms = named.map(({ id, taxonomy, slug, name }) => ({
      id,
      taxonomy,
      slug,
      name: plainText(name),
    }));
  }
  return result;
}

/** From WordPress's record to a model's attributes. Attributes pass unchanged. */
export function toAttributes(record: Attributes): Attributes {
  const attributes = { ...record, ...embedded(record) };
  for (const name of RENDERED) {
    const value: unknown = record[name];
    const isName = name === 'name' && record.nameHtml === undefined;
    const html = isRecord(value) ? (value.rendered ?? value.raw) : isName ? value : undefined;
    if (typeof html !== 'string') continue;
    attributes[name] = PLAIN.includes(name) ? plainText(html) : html;
    if (name !== 'guid') attributes[`${name}Html`] = html;
    if (isRecord(value) && name !== 'guid' && 'raw' in value) attributes[`${name}Raw`] = value.raw;
  }
  for (const name of DATES) {
    // The times carry no zone, and only the _gmt one is in a known zone.
    const utc: unknown = record[`${name}_gmt`];
    if (typeof utc === 'string' && !record[name]?.getTime)
      attributes[name] = new Date(`${utc.replace(/Z$/, '')}Z`);
  }
  return attributes;
}

/** From attributes to the fields of a write. */
export function toFields(attributes: Attributes): Attributes {
  const fields: Attributes = {};
  for (const [name, value] of Object.entries(attributes)) {
    if (READ_ONLY.test(name) || value === undefined) continue;
    if (name === 'date' && value?.getTime)
      fields.date_gmt = (value as Date).toISOString().replace(/\.\d+Z$/, '');
    else fields[name] ??= PLAIN.includes(name) && typeof value === 'string' ? escapeText(value) : value;
  }
  return fields;
}

/** Each writable attribute as JSON, which also shows a change made inside an array. */
export function snapshot(attributes: Attributes): Record<string, string> {
  const writable = Object.entries(attributes).filter(([name]) => !READ_ONLY.test(name));
  return Object.fromEntries(writable.map(([name, value]) => [name, JSON.stringify(value)]));
}
