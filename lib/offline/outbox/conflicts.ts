import { isEqual } from '../../backbone/runtime';
import type { Attributes } from '../../backbone/types';
import { core } from '../../db';
import type { Conflict } from '../../rest';
import { copy, findDeep, isSame } from '../store/codec';
import { isKept } from '../store/files';
import { withServerIds } from '../store/ids';
import type { Entry } from './entry';
import { announce } from './events';
import type { Remote } from './remotes';

export interface ConflictEvent extends Conflict {
  /** The Alloy model's name. */
  model: string;
  /** The value that the record gets. */
  kept: unknown;
  /** The value that gave way: the server's, or the local one if the resolver kept the server's. */
  lost: unknown;
}

/** A record as the server has it now. */
export interface Current {
  record: Attributes;
  attributes: Attributes;
  etag?: string;
}

function tidy(value: unknown): unknown {
  if (core.isDate(value)) return value.getTime();
  const text = (typeof value === 'object' && value ? JSON.stringify(value) : String(value ?? ''))
    .trim()
    .toLowerCase();
  if (/^\d{4}-\d\d-\d\dt/.test(text)) return Date.parse(text.toUpperCase()) || text;
  return /^-?\d{1,15}(\.\d+)?$/.test(text) ? Number(text) : text;
}

/** Whether a server may have stored one value as the other, such as 12.5 as "12.50". */
export const isAlike = (one: unknown, other: unknown): boolean => tidy(one) === tidy(other);

export const holds = (
  remote: Remote,
  { record, attributes }: Current,
  field: string,
  value: unknown,
): boolean =>
  isSame(remote.editable(attributes)[field], value) || Boolean(remote.dialect?.holds(record, field, value));

/**
 * Lays an entry's changes over the server's current record, field by field. `due` has those that the
 * server lacks. `yielded` names the fields in which someone else's value has won.
 */
export function rebase(
  remote: Remote,
  entry: Entry,
  current: Current,
): { entry: Entry; due: Attributes; yielded: string[] } {
  const [changes, base] = withServerIds([entry.changes, entry.base]);
  const mayHaveArrived = entry.state.name === 'unanswered';
  const [due, yielded]: [Attributes, string[]] = [{}, []];
  for (const [field, local] of Object.entries(changes)) {
    const server = remote.editable(current.attributes)[field];
    const isOurs = mayHaveArrived && (isAlike(local, server) || findDeep(local, isKept).length > 0);
    const isUntouched =
      !(field in base) ||
      isSame(server, base[field]) ||
      (typeof server !== typeof base[field] && isAlike(base[field], server)) ||
      Boolean(remote.dialect?.isUnchanged(current.record, field, base[field]));
    if (!isUntouched && !isOurs && !holds(remote, current, field, local)) {
      const conflict = { id: entry.id, field, base: base[field], local, server };
      const resolved = remote.options.resolve?.(conflict);
      const kept = (changes[field] = resolved === undefined ? local : copy(resolved));
      // After a lost reply the server's value may be this very edit, rewritten beyond recognition.
      if (!mayHaveArrived && isSame(server, kept)) yielded.push(field);
      // Told before anything is overwritten, so that a crash can repeat the report but not lose it.
      announce('conflict', {
        ...conflict,
        model: entry.model,
        kept,
        lost: isEqual(kept, server) ? local : server,
      });
    }
    base[field] = copy(server);
    const hasArrived = mayHaveArrived && !isUntouched && isAlike(local, server);
    if (!hasArrived && !holds(remote, current, field, changes[field])) due[field] = changes[field];
  }
  return { entry: { ...entry, changes, base }, due, yielded };
}
