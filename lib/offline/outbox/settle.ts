import type { Attributes, Id } from '../../backbone/types';
import { copy, isSame, pick } from '../store/codec';
import { addAlias, isLocal } from '../store/ids';
import { alterRecord, observer } from './changes';
import type { Current } from './conflicts';
import { foldIntoRefused } from './enqueue';
import type { Entry } from './entry';
import { announce } from './events';
import { chainOf, commit, entryAt, filesOf, putEntry, removeEntry } from './queue';
import type { Remote } from './remotes';
import { advance, type Outcome } from './state';
import { toWork } from './work';

interface Taken {
  entry: Entry;
  before?: Current;
  yielded?: string[];
}

/** The server has taken an entry, and `record` is the result. The record's later entries now start from that. */
export function confirmWrite(
  remote: Remote,
  { entry, before, yielded = [] }: Taken,
  id: Id,
  record: Attributes,
): undefined {
  const queued = entryAt(entry.key);
  if (!queued) return;
  const { store, action } = entry;
  const attributes = remote.parse(record);
  // A value that this write has set, or has made the server set, is no one else's change.
  const isOurDoing = (name: string, base: unknown): boolean =>
    !yielded.includes(name) &&
    (action === 'create' ||
      name in queued.changes ||
      (before !== undefined && isSame(before.attributes[name], base)));
  const work = (): void => {
    removeEntry(entry);
    if (isLocal(entry.id)) addAlias(store, entry.id, id);
    let edited: Attributes = {};
    for (const later of chainOf(store, entry.id)) {
      const base = { ...later.base };
      for (const name of Object.keys(base))
        if (!(name in edited) && isOurDoing(name, base[name])) base[name] = copy(attributes[name]);
      edited = { ...edited, ...later.changes };
      putEntry({ ...later, id, base: pick(base, (_, value) => value !== undefined), mayBeNew: false });
    }
  };
  const sent = toWork([entry]);
  observer.shown(alterRecord(remote, store, entry.id, work, { id, record }));
  announce('sent', { ...sent, id, localId: isLocal(entry.id) ? entry.id : undefined });
}

/** The record is not on the server, or is there under an id that the server did not tell. */
export function confirmGone(remote: Remote, entry: Entry): void {
  if (!entryAt(entry.key)) return;
  const { store, id, action } = entry;
  observer.shown(alterRecord(remote, store, id, () => removeEntry(entry), { record: null }));
  observer.unsettled(remote, store, action === 'delete' ? id : undefined);
  announce('sent', toWork([entry]));
}

/** `tried` has the state from before the attempt. */
export function noteOutcome(remote: Remote, tried: Entry, outcome: Outcome): undefined {
  const stored = entryAt(tried.key);
  if (!stored) return;
  const entry = { ...stored, state: advance(tried.state, outcome) };
  const { store, id, state } = entry;
  if (state.name !== 'failed') return void putEntry(entry);
  const work = (): void => {
    putEntry(entry);
    if (!state.uncertain) foldIntoRefused(chainOf(store, id));
  };
  observer.shown(alterRecord(remote, store, id, work));
  if (entryAt(entry.key)?.state.name === 'failed') announce('failed', toWork(chainOf(store, id)));
}

/** Stores entries as they are about to leave, because from then on the server may have them. */
export function noteLeaving(entries: Entry[]): void {
  const put = (): void => {
    for (const entry of entries)
      putEntry({
        ...entry,
        state: advance(entry.state, { type: 'leaving', isCreate: entry.action === 'create' }),
      });
  };
  // One statement needs no transaction, unless it lets go of a file.
  if (entries.length === 1 && filesOf(entryAt(entries[0].key) as Entry).length === 0) put();
  else commit(put);
}
