import { rows } from './database';
import { forgetFollowers } from './live';
import { allEntries, findEntry, putEntry, removeEntry, type Entry } from './outbox';
import { toWork, type Work } from './outcomes';
import { currentStores, remoteNamed } from './remotes';

export interface StrandedWork extends Work {
  /** Whose it is. Empty if nobody was signed in. */
  account: string;
  /** The model's URL when it was saved. */
  source: string;
}

export function strandedWork(): StrandedWork[] {
  const stores = rows(
    'select store from tally where pending + failed > 0 and store not in (?)',
    [[...currentStores().keys()]],
    1,
  );
  return allEntries(stores.flat() as string[]).map((entry) => {
    const [source, account] = JSON.parse(entry.store) as string[];
    return { ...toWork(entry), source, account };
  });
}

export function moveToCurrentStore(entry: Entry): void {
  const remote = remoteNamed(entry.model);
  if (!remote) throw new Error(`offline: the app has no offline model "${entry.model}"`);
  const { store } = remote;
  if (findEntry(store, entry.id))
    throw new Error(
      `offline: ${entry.model} ${entry.id} already has unsent work here, which must be sent first`,
    );
  remote.enlist(store);
  removeEntry(entry);
  putEntry({ ...entry, seq: undefined, store, due: 0, hold: 0, waitsFor: null });
  forgetFollowers(entry.store);
}
