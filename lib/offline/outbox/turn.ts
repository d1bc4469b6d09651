import { Channel } from './channel';
import type { Entry } from './entry';
import { refersTo } from './mentions';
import { Ahead, mayMergeAcross } from './order';
import { allEntries, claimed, entryAt, filesOf } from './queue';
import { senderOf, type Remote } from './remotes';
import { endRests, noteFailures, noteStop, restsUntil, type Urgency } from './rests';
import { send } from './send';
import { noteOutcome } from './settle';
import { activity, reportStatus } from './status';

/** Entries go one after another, but one that takes this long may be passed by those that do not depend on it. */
const PATIENCE = 1000;
const MOST_AT_ONCE = 4;

function atMost(work: Promise<unknown>, milliseconds: number): Promise<void> {
  return new Promise((resolve) => {
    const limit = setTimeout(resolve, milliseconds);
    void work.then(() => (clearTimeout(limit), resolve()));
  });
}

/** A batch is run in order, but goes on after a refusal, so nothing in it may depend on what comes before. */
const mayShareBatch = (later: Entry, earlier: Entry): boolean =>
  later.action === 'create' && earlier.action === 'create'
    ? !refersTo(later, earlier)
    : mayMergeAcross(later, { ...earlier, action: 'update' });

/** One try at everything that is due, in the order of the calls. */
export class Turn {
  /** Fixed, so that a backoff which ends during the turn cannot make it endless. */
  private readonly start = Date.now();
  private readonly tried = new Set<number>();
  private readonly flights = new Set<Promise<void>>();
  /** When the earliest entry that was left is due. */
  wakeAt = Infinity;

  constructor(private readonly urgency: Urgency) {}

  private dueAt({ key, store, state }: Entry): number {
    const { due = 0, hold = 0 } = state as { due?: number; hold?: number };
    const urgency = this.tried.has(key) ? 'none' : this.urgency;
    return Math.max(restsUntil(store), urgency === 'none' ? due : urgency === 'backoff' ? hold : 0);
  }

  private isReady(entry: Entry): boolean {
    return entry.state.name !== 'failed' && !claimed.has(entry.key) && this.dueAt(entry) <= this.start;
  }

  private batchFrom(remote: Remote, first: Entry, ahead: Ahead): Entry[] {
    const group = [first];
    const size = filesOf(first).length ? 1 : (remote.dialect?.batchSize ?? 1);
    if (size === 1) return group;
    for (const entry of allEntries()) {
      if (entry.key <= first.key || ahead.parked.has(entry.key) || entry.state.name === 'failed') continue;
      const fits = entry.store === first.store && entry.model === first.model && !filesOf(entry).length;
      if (group.length === size || !fits || !this.isReady(entry) || ahead.obstacleTo(entry)) break;
      if (!group.every((earlier) => mayShareBatch(entry, earlier))) break;
      group.push(entry);
    }
    return group;
  }

  private async launch(remote: Remote, first: Entry, ahead: Ahead): Promise<void> {
    const { store } = first;
    const group = this.batchFrom(remote, first, ahead);
    for (const { key } of group) [claimed, this.tried].forEach((keys) => keys.add(key));
    activity.sending = true;
    reportStatus();
    const flight: Promise<void> = send(new Channel(remote, store), group, ahead.lastPassed(first))
      .then((failures) => noteFailures(store, failures, first.state.attempts > 0))
      .catch((error: unknown) => noteStop(store, error))
      .then(() => {
        for (const { key } of group) claimed.delete(key);
        this.flights.delete(flight);
      });
    this.flights.add(flight);
    // Batches never overlap, so that a search for a lost create cannot take another's record.
    await (remote.dialect ? flight : atMost(flight, PATIENCE));
  }

  /** Sends an entry if it may go, again if it must, and otherwise leaves it behind. Returns whether it went. */
  private async visit(key: number, ahead: Ahead): Promise<boolean> {
    for (let went = false; ; went = true) {
      const entry = entryAt(key);
      const remote = entry && senderOf(entry);
      if (!entry || !remote) return went;
      const isReady = this.isReady(entry) && this.flights.size < MOST_AT_ONCE;
      const obstacle =
        entry.state.name === 'failed' || claimed.has(key) ? undefined : ahead.obstacleTo(entry);
      if (obstacle && isReady && ahead.needs(entry, entry)) {
        const message = 'offline: this record and another that is not yet sent both need the id of the other';
        noteOutcome(remote, entry, { type: 'refused', error: { message, status: 0, data: null } });
      } else if (isReady && !obstacle && Ti.Network.online) await this.launch(remote, entry, ahead);
      else {
        ahead.add(entry, obstacle);
        if (!obstacle && entry.state.name !== 'failed')
          this.wakeAt = Math.min(this.wakeAt, this.dueAt(entry));
        return went;
      }
    }
  }

  async run(): Promise<void> {
    endRests(this.urgency, this.start);
    for (let again = true; again && Ti.Network.online;) {
      const ahead = new Ahead();
      const wasFlying = this.flights.size > 0;
      let went = false;
      this.wakeAt = Infinity;
      for (const { key } of allEntries()) went = (await this.visit(key, ahead)) || went;
      again = wasFlying || this.flights.size > 0 || (went && ahead.waiting.length + ahead.parked.size > 0);
      if (this.flights.size) await atMost(Promise.race(this.flights), PATIENCE);
    }
    await Promise.all(this.flights);
  }
}
