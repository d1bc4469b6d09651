import type { Attributes } from '../../backbone/types';
import type { Remote } from '../outbox/remotes';
import { isLocal } from '../store/ids';
import type { Membership } from './membership';

export interface Rows {
  length: number;
  at(index: number): Attributes;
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
  const rank = ({ [remote.idAttribute]: id }: Attributes): number =>
    isLocal(id) ? Number.MAX_VALUE : Number(id);
  const slope = (index: number): number => Math.sign(rank(rows.at(index)) - rank(rows.at(0)));
  const direction = length > 1 && slope(1) === slope(length - 1) ? slope(1) : 0;
  const isSorted =
    membership.order !== undefined &&
    length > 0 &&
    [0, length - 1].some((at) => membership.compare(rows.at(at), record));
  // A new record of a rising list belongs on a later page, where the user would miss it.
  if (!isSorted && (!direction || (direction > 0 && hasMore && rank(record) > rank(rows.at(length - 1)))))
    return {
      index: remote.config.paging ? 0 : length,
      isGuess:
        length > 0 && !direction && (Boolean(remote.config.paging) || !isLocal(record[remote.idAttribute])),
    };

  const comesAfter = (row: Attributes): boolean =>
    ((isSorted && membership.compare(row, record)) ||
      (rank(row) - rank(record)) * (isSorted ? 1 : direction) ||
      (isSorted ? 0 : -direction)) > 0;
  if (!comesAfter(rows.at(length - 1))) return { index: length, isGuess: false };
  let index = 0;
  while (!comesAfter(rows.at(index))) index++;
  return { index, isGuess: false };
}

/** Whether the ids around a row show that the server has it in the same place. Undefined if there are too few. */
export function followsIds(ids: unknown[]): boolean | undefined {
  const known = ids.filter((id) => id !== undefined && !isLocal(id)).map(Number);
  const steps = new Set(known.slice(1).map((id, index) => Math.sign(id - known[index])));
  return known.length < 3 ? undefined : steps.size === 1 && !steps.has(NaN);
}
