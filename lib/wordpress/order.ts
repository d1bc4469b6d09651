import type { Attributes } from '../backbone/types';
import type { Settings } from './options';

const BY_NAME = ['categories', 'tags', 'users'];
/** Texts are left out, because the database sorts them by rules of its own. */
const COMPARABLE = ['date', 'modified', 'id', 'menu_order'];

/** The attribute that WordPress sorts a list by, and its direction, if the phone can sort the same way. */
export function orderOf({ type, fields }: Settings, query: Attributes): [string, number] | undefined {
  const isByName = BY_NAME.includes(type);
  const field = `${query.orderby ?? (isByName ? 'name' : 'date')}`.replace(/_gmt$/, '');
  if (!COMPARABLE.includes(field) || (fields && field !== 'id' && !fields.includes(field))) return undefined;
  return [field, (query.order ?? (isByName ? 'asc' : 'desc')) === 'asc' ? 1 : -1];
}
