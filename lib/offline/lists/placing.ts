import type { Attributes, Id } from '../../backbone/types';
import type { Remote } from '../outbox/remotes';
import { isLocal } from '../store/ids';
import { parametersOf } from './filters';
import type { Membership } from './membership';

export interface Rows {
  length: number;
  at(index: number): Attributes;
}

/** 1 if ids rise, -1 if they fall, and 0 if neither. Undefined if they are too few to tell. */
export function directionOf(ids: Id[]): number | undefined {
  const steps = new Set(ids.slice(1).map((id, index) => Math.sign(Number(id) - Number(ids[index])) || 0));
  return ids.length < 3 ? undefined : steps.size === 1 ? [...steps][0] : 0;
}

/** Where a record joins a list: by the list's sorting, else by id if the list goes by id. `isGuess` if by neither. */
export function placeAmong(
  remote: Remote,
  membership: Membership,
  rows: Rows,
  record: Attributes,
  hasMore: boolean,
): { index: number; isGuess: boolean } {
  const { length } = rows;
  const { paging } = remote.config;
  const { direction = 0 } = membership.question;
  // A list with a limit of its own may now hold one too many.
  const isCut =
    !paging && Object.keys(parametersOf(membership.question)).some((name) => /limit|per_?page/i.test(name));
  const rank = ({ [remote.idAttribute]: id }: Attributes): number =>
    isLocal(id) ? Number.MAX_VALUE : Number(id);
  const isSorted = length > 0 && [0, length - 1].some((at) => membership.compare(rows.at(at), record));
  // A new record of a rising list belongs on a later page, where the user would miss it.
  const isBeyond = direction > 0 && hasMore && length > 0 && rank(record) > rank(rows.at(length - 1));
  if (!length || (!isSorted && (!direction || isBeyond)))
    return { index: paging ? 0 : length, isGuess: length > 0 };

  const byId = (row: Attributes): number =>
    isSorted ? rank(row) - rank(record) : (rank(row) - rank(record)) * direction || -direction;
  const comesAfter = (row: Attributes): boolean =>
    ((isSorted && membership.compare(row, record)) || byId(row)) > 0;
  let index = comesAfter(rows.at(length - 1)) ? 0 : length;
  while (index < length && !comesAfter(rows.at(index))) index++;
  return { index, isGuess: isCut };
}
