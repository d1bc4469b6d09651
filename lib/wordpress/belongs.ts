import type { Attributes } from '../backbone/types';

const SHAPING =
  /^(_.*|page|per_page|offset|order(by)?|context|status|search.*|tax_relation|hide_empty|password)$/;
const BY_ID: Record<string, string | undefined> = { include: 'id', exclude: 'id' };
/** What WordPress fills in for a new record that does not say. */
const DEFAULTS: Attributes = { parent: 0, menu_order: 0, sticky: false, categories: [1] };

const listed = (value: unknown): string[] => String(value).split(',');

function passes(name: string, wanted: unknown, attributes: Attributes): boolean {
  if (/^(modified_)?(before|after)$/.test(name)) {
    const time = Number(attributes[name.startsWith('modified') ? 'modified' : 'date'] ?? Date.now());
    return !(name.endsWith('before')
      ? time >= Number(new Date(wanted as string))
      : time <= Number(new Date(wanted as string)));
  }
  const excludes = /exclude$/.test(name);
  const field = BY_ID[name] ?? name.replace(/_exclude$/, '');
  const value: unknown = attributes[field] ?? DEFAULTS[field];
  const namesIds = listed(wanted).every((id) => /^(\d+|local-.*)$/.test(id));
  // Ids under a name that the record lacks are those of a taxonomy. The author of a new record is not known yet.
  if (value === undefined) return excludes || field === 'author' || !(namesIds || field === 'slug');
  return listed(value).some((each) => listed(wanted).includes(each)) !== excludes;
}

/** Whether a record is one that WordPress would list for a query. */
export function belongs(type: string, attributes: Attributes, query: Attributes): boolean {
  const isPost = !/^(comments|categories|tags|users|media)$/.test(type);
  const statuses = listed(query.status ?? 'publish');
  // A new post without a status is listed everywhere rather than seem lost.
  if (isPost && attributes.status && !statuses.includes(attributes.status)) {
    if (!statuses.includes('any') || attributes.status === 'trash') return false;
  }
  const text = ['title', 'name', 'excerpt', 'content']
    .map((name) => attributes[name] ?? '')
    .join(' ')
    .toLowerCase();
  if (
    !`${query.search ?? ''}`
      .toLowerCase()
      .split(/\s+/)
      .every((word) => text.includes(word))
  )
    return false;
  return Object.entries(query).every(
    ([name, wanted]) =>
      SHAPING.test(name) ||
      `${wanted ?? ''}` === '' ||
      name.includes('[') ||
      (typeof wanted === 'object' && !Array.isArray(wanted) && !wanted.getTime) ||
      passes(name, wanted, attributes),
  );
}
