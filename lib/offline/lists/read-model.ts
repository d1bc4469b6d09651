import { isRecord } from '../../backbone/runtime';
import type { Attributes, Id, Model, Options } from '../../backbone/types';
import { alterRecord } from '../outbox/changes';
import { isUnborn } from '../outbox/entry';
import { isGone } from '../outbox/failures';
import { chainOf } from '../outbox/queue';
import { remoteOf, type Remote } from '../outbox/remotes';
import { overlay } from '../outbox/view';
import { guarded } from '../../shared/guarded';
import { mapDeep } from '../store/codec';
import { isLocal, keyOf, serverIdOf, unsentIdsIn } from '../store/ids';
import { readRecord } from '../store/records';
import { takeIn } from './intake';
import { show } from './live-lists';
import { follow, NO_EDIT } from './live-models';
import { isOutOfReach } from './read-errors';
import { beginRead, endRead } from './reads';

function storedView(remote: Remote, store: string, id: Id): Attributes | undefined {
  const record = readRecord(store, id);
  return overlay(remote, id, record ? remote.parse(record) : undefined, chainOf(store, id));
}

/** The server has said that a record is not there. */
export function noteGone(remote: Remote, store: string, id: Id): void {
  if (chainOf(store, id).length) return;
  try {
    const change = alterRecord(remote, store, id, () => {}, { record: null });
    guarded(() => show(change, false));
  } catch (error) {
    Ti.API.warn(`offline: a reply could not be stored: ${(error as Error).message}`);
  }
}

export async function readModel(
  model: Model,
  options: Options,
  load: () => Promise<unknown>,
  apply: (payload: unknown, record?: Attributes) => void,
): Promise<void> {
  const remote = remoteOf(model);
  const { store } = remote;
  // A model that its URL alone identifies is stored under the id that the server gives it.
  let id = model.isNew() ? undefined : serverIdOf(model.id as Id);
  if (id !== undefined && id !== model.id) model.set({ [remote.idAttribute]: id }, { ...NO_EDIT });
  const first = id === undefined ? undefined : storedView(remote, store, id);
  if (first) {
    model.stale = true;
    model.set(mapDeep(first), { ...NO_EDIT, silent: options.silent });
    follow(model, store, first);
  }

  const read = beginRead(store, keyOf(id ?? model.cid));
  const isUnsent =
    isLocal(id) ||
    (id !== undefined && isUnborn(chainOf(store, id))) ||
    unsentIdsIn(remote.ownUrl(model.attributes)).length > 0;
  let record: unknown;
  try {
    record = isUnsent ? undefined : await load();
  } catch (error) {
    if (isGone(error) && id !== undefined && !options.url && !read.overtaken.has(keyOf(id)))
      noteGone(remote, store, id);
    if (!isOutOfReach(error)) throw error;
  } finally {
    endRead(read, isRecord(record));
  }
  if (read.cleared || remote.store !== store) return apply(null);

  const fresh = isRecord(record) ? remote.parse(record, options) : undefined;
  id = id === undefined ? fresh?.[remote.idAttribute] : serverIdOf(id);
  model.stale = options.stale = !fresh;
  if (id === undefined) return apply(record, fresh);
  const usable = read.obsolete || read.overtaken.has(keyOf(id)) ? undefined : fresh;
  if (usable) takeIn(remote, store, [{ id, record: record as Attributes, attributes: usable }]);
  const attributes = usable ? overlay(remote, id, usable, chainOf(store, id)) : storedView(remote, store, id);
  if (attributes) follow(model, store, attributes);
  options.parse = false;
  apply(attributes ?? null, mapDeep(attributes));
}
