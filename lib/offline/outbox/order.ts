import { isEqual } from '../../backbone/runtime';
import type { Attributes } from '../../backbone/types';
import { encode, pick } from '../store/codec';
import { unsentIdsIn } from '../store/ids';
import { readRecord } from '../store/records';
import { changesOf, type Entry, type Mention } from './entry';
import { means, mentionsIn, namedBy, refersTo } from './mentions';
import { chainOf, creatorOf, entryAt } from './queue';
import { senderOf } from './remotes';
import { isAlike } from './conflicts';

/** A create that the server has crashed on this often no longer keeps later ones in their order. */
const HOPELESS = 5;
/** How far up a delete's cascade is looked for, as from a comment through its task to the project. */
const MOST_ANCESTORS = 3;

const areRelated = (one: Entry, other: Entry): boolean => refersTo(one, other) || refersTo(other, one);

/** Whether one record is given a value that the other had. That matters where values must be unique. */
const takesFrom = ({ changes }: Entry, values: Attributes): boolean =>
  Object.entries(changes).some(
    ([name, value]) => /string|number/.test(typeof value) && value !== '' && isAlike(value, values[name]),
  );

/** Whether `earlier` gives up a text, such as a name, that `later` takes. */
function frees(earlier: Entry, later: Entry): boolean {
  if (earlier.store !== later.store) return false;
  const record = earlier.action === 'delete' && readRecord(earlier.store, earlier.id);
  const held = record ? senderOf(earlier)?.parse(record) : undefined;
  const values =
    earlier.action === 'delete'
      ? { ...held, ...changesOf(chainOf(earlier.store, earlier.id)) }
      : earlier.base;
  return takesFrom(
    later,
    pick(values, (_, value) => typeof value === 'string'),
  );
}

/** A local id in the middle of a text, whose record is unknown, is just text. */
const standsAlone = (id: string, values: unknown): boolean => RegExp(`["/=]${id}`).test(encode(values));

/** The local ids in an entry that are not yet on the server, other than its own. */
export const awaitedIds = ({ id, action, changes, extras, call }: Entry): string[] =>
  unsentIdsIn([
    action === 'delete' || changes,
    extras,
    call.url,
    call.query,
    call.url ? undefined : call.listUrl,
  ]).filter((other) => other !== id && (creatorOf(other) || standsAlone(other, [changes, extras, call])));

/** Whether `later` may go before `earlier`, which is waiting for the network, without changing the result. */
export function mayPass(later: Entry, earlier: Entry): boolean {
  if (later.action === 'delete' || areRelated(later, earlier)) return false;
  if (later.store !== earlier.store) return true;
  const { attempts, error } = earlier.state;
  // Lists are often in the order of creation.
  if (later.action === 'create' && earlier.action === 'create')
    return attempts >= HOPELESS && error?.status === 500;
  // A create that is refused after a lost reply cannot simply go again, so it takes no chance on a unique value.
  const isUnknown = (name: string): boolean => name in later.changes && !(name in earlier.base);
  if (
    later.action === 'create' &&
    (earlier.action === 'delete' || Object.keys(earlier.changes).some(isUnknown))
  )
    return false;
  const competes = later.action === 'create' || earlier.action === 'create';
  return !takesFrom(later, earlier.base) && !(competes && takesFrom(later, earlier.changes));
}

/** Whether an edit may be merged into an entry from before `between`. Nothing will tell if that goes wrong. */
export function mayMergeAcross(edit: Entry, between: Entry): boolean {
  if (between.action === 'delete' || areRelated(edit, between)) return false;
  if (between.store !== edit.store) return true;
  const unique = senderOf(edit)?.dialect?.unique;
  const names = ({ changes }: Entry): string[] => Object.keys(changes).sort();
  if (unique) return ![edit, between].every((entry) => names(entry).some((name) => unique.includes(name)));
  if (takesFrom(edit, between.changes)) return false;
  // Other fields might be part of one key with these.
  return (
    between.action === 'create' ||
    (isEqual(names(edit), names(between)) &&
      names(edit).every((name) => name in between.base) &&
      !takesFrom(edit, between.base))
  );
}

/** What an entry refers to, and what the stored copies of those refer to in turn. */
function ancestorsOf(entry: Entry): Mention[] {
  const found = [...entry.mentions];
  for (let level = 0, latest = entry.mentions; level < MOST_ANCESTORS && latest.length; level++) {
    const records = latest.flatMap(([name, id]) => namedBy(name).map(({ store }) => readRecord(store, id)));
    latest = mentionsIn(records).filter(([name]) => namedBy(name).length);
    found.push(...latest);
  }
  return found;
}

/** The entries that a walk through the outbox has left behind. */
export class Ahead {
  /** They will go by themselves. */
  readonly waiting: Entry[] = [];
  /** They have failed, or wait for one that has. By key, with the key of that failed one. */
  readonly parked = new Map<number, number>();
  private readonly ancestors = new Map<number, Mention[]>();

  add(entry: Entry, obstacle?: Entry): void {
    const root = entry.state.name === 'failed' ? entry.key : obstacle && this.parked.get(obstacle.key);
    if (root) this.parked.set(entry.key, root);
    else this.waiting.push(entry);
  }

  /** The last entry that this one is passing, and that may be why the server would refuse it. */
  lastPassed(entry: Entry): number | undefined {
    const parked = [...this.parked.keys()].flatMap((key) => entryAt(key) ?? []);
    const passed = [...parked.filter((earlier) => frees(earlier, entry)), ...this.waiting];
    return passed.reverse().find((earlier) => entryAt(earlier.key) && !this.needs(earlier, entry))?.key;
  }

  /** The entry that must go before this one. With `waitingToo` false, only failed work and references count. */
  obstacleTo(entry: Entry, waitingToo = true): Entry | undefined {
    const [first] = chainOf(entry.store, entry.id);
    if (first.key !== entry.key) return first;
    const needed = awaitedIds(entry).flatMap((id) => creatorOf(id) ?? []);
    const found = needed.find(({ key }) => this.parked.has(key)) ?? this.parkedObstacle(entry) ?? needed[0];
    if (found) return found;
    const blocker = entry.state.name === 'blocked' ? entryAt(entry.state.by) : undefined;
    if (blocker && (this.parked.has(blocker.key) ? frees(blocker, entry) : waitingToo)) return blocker;
    if (!waitingToo) return undefined;
    // One that needs this entry's id cannot go first, whatever their order.
    return this.waiting.find(
      (earlier) => entryAt(earlier.key) && !mayPass(entry, earlier) && !this.needs(earlier, entry),
    );
  }

  /** Whether an entry cannot be sent before another, by way of any number of new records. */
  needs(entry: Entry, other: Entry): boolean {
    if (other.action !== 'create') return false;
    const chain = new Set([entry, chainOf(entry.store, entry.id)[0] ?? entry]);
    for (const link of chain)
      for (const id of awaitedIds(link)) {
        if (id === other.id) return true;
        chain.add(creatorOf(id) ?? link);
      }
    return false;
  }

  private parkedObstacle(entry: Entry): Entry | undefined {
    for (const key of this.parked.keys()) {
      const earlier = entryAt(key);
      if (!earlier) continue;
      if ((earlier.action === 'create' || earlier.mayBeNew) && refersTo(entry, earlier)) return earlier;
      // Its record may have to take that value first, which it could not once this one has it for good.
      if (chainOf(earlier.store, earlier.id)[0] !== earlier && frees(earlier, entry)) return earlier;
      if (entry.action !== 'delete' || earlier.action === 'delete') continue;
      if (!this.ancestors.has(key)) this.ancestors.set(key, ancestorsOf(earlier));
      if (this.ancestors.get(key)?.some((mention) => means(mention, entry))) return earlier;
    }
    return undefined;
  }
}
