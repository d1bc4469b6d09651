import type { Attributes, Id } from '../../backbone/types';
import { mapDeep } from '../store/codec';
import { isKept, pathOf } from '../store/files';
import { withServerIds } from '../store/ids';
import { changesOf, hasFailed, type Chain } from './entry';
import type { Remote } from './remotes';

/** Queued values as the app sees them: with the ids that are known by now, and the path of each file's copy. */
export const asShown = (changes: Attributes): Attributes =>
  mapDeep(withServerIds(changes), (part) => (isKept(part) ? pathOf(part) : part));

/** A delete that was refused brings the record back. */
export const isDeleted = (chain: Chain): boolean =>
  chain[chain.length - 1]?.action === 'delete' && !hasFailed(chain) && !hasFailed(chain.slice(-1));

/** A record as the user should see it: the server's copy with the unsent edits over it. Undefined if it is gone. */
export function overlay(
  remote: Remote,
  id: Id,
  server: Attributes | undefined,
  chain: Chain,
): Attributes | undefined {
  if (isDeleted(chain) || (!server && !chain.length)) return undefined;
  const attributes = { [remote.idAttribute]: id, ...server };
  return chain.length ? remote.withEdits(attributes, asShown(changesOf(chain))) : attributes;
}
