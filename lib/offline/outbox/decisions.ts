import { isRecord } from '../../backbone/runtime';
import type { Id } from '../../backbone/types';
import { pick } from '../store/codec';
import { isKept } from '../store/files';
import { isLocal, withServerIds } from '../store/ids';
import { alterRecord, observer } from './changes';
import { Channel } from './channel';
import type { Chain } from './entry';
import { isGone } from './failures';
import { chainOf, commit, entryAt, removeEntry } from './queue';
import { senderOf } from './remotes';
import { confirmWrite } from './settle';
import { reportStatus } from './status';
import type { Work } from './work';

export function chainAt(work: Work | number): Chain {
  const entry = entryAt(typeof work === 'number' ? work : work?.key);
  if (!entry) throw new Error('offline: that work is not in the outbox');
  return chainOf(entry.store, entry.id);
}

/** Carries out what the app has decided about a record's work, and shows the result. */
export function decide([first]: Chain, work: () => void, isGone = false): void {
  const remote = senderOf(first);
  if (remote)
    observer.shown(alterRecord(remote, first.store, first.id, work, isGone ? { record: null } : {}));
  else commit(work);
  reportStatus();
}

export function discardChain(chain: Chain): void {
  const [{ action, state }] = chain;
  // The server's own 404 has said that there is nothing to go back to.
  const isGone =
    action === 'update' &&
    state.name === 'failed' &&
    [404, 410].includes(state.error?.status ?? 0) &&
    isRecord(state.error?.data);
  decide(chain, () => chain.forEach(removeEntry), isGone);
}

/** Ends a create with the record that the app has found on the server. */
export async function linkCreate([entry]: Chain, id: Id): Promise<void> {
  const remote = senderOf(entry);
  if (!remote) throw new Error('offline: that work is stranded, so adopt it first');
  if (entry.action !== 'create') throw new Error('offline: only a create can be linked to a record');
  if ((typeof id !== 'string' && !Number.isFinite(id)) || id === '' || isLocal(id))
    throw new TypeError("offline: link needs the record's id on the server");
  const channel = new Channel(remote, entry.store);
  const found = await channel.read(channel.urlFor(entry, id), id).catch((error: unknown) => {
    if (isGone(error)) throw new Error(`offline: the server has no ${entry.model} ${id}`);
  });
  const sent = remote.toJson(withServerIds(pick(entry.changes, (_, value) => !isKept(value))));
  const record = found ? found.record : { ...sent, [remote.idAttribute]: id };
  confirmWrite(remote, { entry }, found ? found.attributes[remote.idAttribute] : id, record);
}
