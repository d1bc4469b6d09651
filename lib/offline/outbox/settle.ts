import type { Attributes, Id } from '../../backbone/types';
import { copy, findDeep, isSame, pick } from '../store/codec';
import { isKept } from '../store/files';
import { addAlias, isLocal } from '../store/ids';
import { readRecord } from '../store/records';
import { alterRecord, observer } from './changes';
import { holds, type Current } from './conflicts';
import { foldIntoRefused, releaseEdit } from './enqueue';
import { hasFailed, type Entry } from './entry';
import { announce } from './events';
import { chainOf, commit, entryAt, filesOf, putEntry, removeEntry } from './queue';
import type { Remote } from './remotes';
import { advance, QUEUED, type Outcome, type Refusal } from './state';
import { toWork } from './work';

interface Taken {
  entry: Entry;
  before?: Current;
  yielded?: string[];
  /** What takes the entry's place, if the server has taken only a part. */
  rest?: Entry;
}

/** The server has taken an entry, and `record` is the result. The record's later entries now start from that. */
export function confirmWrite(
  remote: Remote,
  { entry, before, yielded = [], rest }: Taken,
  id: Id,
  record: Attributes,
): undefined {
  const queued = entryAt(entry.key);
  if (!queued) return;
  const { store, action } = entry;
  const [attributes, earlier] = [
    remote.editable(remote.parse(record)),
    before && remote.editable(before.attributes),
  ];
  // A value that this write has set, or has made the server set, is no one else's change.
  const isOurDoing = (name: string, base: unknown): boolean =>
    !yielded.includes(name) &&
    (action === 'create' || name in queued.changes || (earlier !== undefined && isSame(earlier[name], base)));
  const work = (): void => {
    if (rest) putEntry(rest);
    else removeEntry(entry);
    if (isLocal(entry.id)) addAlias(store, entry.id, id);
    let edited: Attributes = {};
    for (const later of chainOf(store, entry.id)) {
      const base = { ...later.base };
      for (const name of Object.keys(base))
        if (!(name in edited) && isOurDoing(name, base[name])) base[name] = copy(attributes[name]);
      edited = { ...edited, ...later.changes };
      putEntry({ ...later, id, base: pick(base, (_, value) => value !== undefined), mayBeNew: false });
    }
    if (rest?.state.name === 'failed') foldIntoRefused(chainOf(store, id));
  };
  const sent = toWork([entry]);
  observer.shown(alterRecord(remote, store, entry.id, work, { id, record }));
  if (remote.dialect?.isIncomplete(readRecord(store, id) ?? record)) observer.incomplete(remote, store, id);
  announce('sent', { ...sent, id, localId: isLocal(entry.id) ? entry.id : undefined });
}

/** A create has been refused after its record was stored. What the record lacks fails as an edit, or is sent as one if the refusal is unknown. */
export function confirmInPart(remote: Remote, entry: Entry, current: Current, error?: Refusal): void {
  const id: Id = current.attributes[remote.idAttribute];
  const changes = pick(
    entry.changes,
    (name, value) => !findDeep(value, isKept).length && !holds(remote, current, name, value),
  );
  const state = error ? advance(QUEUED, { type: 'refused', error }) : QUEUED;
  confirmWrite(
    remote,
    { entry, rest: { ...entry, id, action: 'update', changes, base: {}, call: {}, state } },
    id,
    current.record,
  );
  const chain = chainOf(entry.store, id);
  if (hasFailed(chain)) announce('failed', toWork(chain));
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
  let failed: Entry = entry;
  const work = (): void => {
    putEntry(entry);
    if (entry.action === 'delete') failed = releaseEdit(entry);
    else if (!state.uncertain) foldIntoRefused(chainOf(store, id));
  };
  observer.shown(alterRecord(remote, store, id, work));
  if (entryAt(failed.key)?.state.name === 'failed')
    announce('failed', toWork(chainOf(store, id).filter(({ key }) => key >= failed.key)));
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
