import { DatabaseError } from '../../db';
import { HttpError, XhrError, type XhrResponse } from '../../xhr';
import { Paused, type Channel } from './channel';
import type { Entry } from './entry';
import { isPage, isUnauthorized, mayBeGeneral, outcomeOf } from './failures';
import { accept, noProof } from './judge';
import { Survey } from './lookup';
import { prepare, type Write } from './prepare';
import { entryAt, putEntry } from './queue';
import { explainRefusal } from './refusals';
import { noteLeaving, noteOutcome } from './settle';

/** The entry was discarded while its request was being prepared. */
class Withdrawn extends Error {}

const failsAlike = (one: unknown, other: unknown): boolean =>
  one instanceof XhrError &&
  other instanceof XhrError &&
  one.status === other.status &&
  isPage(one) === isPage(other);

/** Sends entries of one model, together if its dialect can. Every step may be cut off and repeated. */
class Dispatch {
  readonly failures: unknown[] = [];
  private readonly left = new Set<number>();

  /** `passed` is the last earlier entry that is still to be sent. */
  constructor(
    private readonly channel: Channel,
    private readonly passed?: number,
  ) {}

  private leave(writes: Write[]): void {
    if (writes.some(({ entry }) => !entryAt(entry.key))) throw new Withdrawn();
    noteLeaving(writes.map(({ entry }) => entry));
    for (const { entry } of writes) this.left.add(entry.key);
  }

  private async fail(entry: Entry, error: unknown): Promise<void> {
    const { channel, passed } = this;
    if (error instanceof Withdrawn) return;
    if (error instanceof DatabaseError) throw error;
    // A pause between a 401 and the repeat must not leave the entry looking as if it may have arrived.
    if (error instanceof Paused) {
      if (this.left.has(entry.key) && entryAt(entry.key)) putEntry(entry);
      throw error;
    }
    const verdict = channel.remote.dialect?.judge(error) ?? {};
    if (isUnauthorized(error) && !verdict.isRefusal) channel.pause();
    const [isCreate, hasLeft] = [entry.action === 'create', this.left.has(entry.key)];
    const isGeneral =
      isCreate &&
      hasLeft &&
      !verdict.isRefusal &&
      mayBeGeneral(error) &&
      failsAlike(error, await channel.probe(entry));
    const canLookUp = entry.olderIds !== undefined || entry.watermark !== undefined;
    noteOutcome(
      channel.remote,
      entry,
      outcomeOf(error, { isCreate, hasLeft, isGeneral, canLookUp, passed, verdict }),
    );
    this.failures.push(error);
  }

  private async finish(write: Write, reply: () => Promise<XhrResponse>): Promise<void> {
    let response: XhrResponse | undefined;
    try {
      response = await reply();
      await accept(this.channel, write, response);
    } catch (error) {
      // After a success, a failure is that of reading back, and says nothing against the write.
      if (response && (error instanceof HttpError || error instanceof Paused))
        return this.fail(write.entry, noProof(response));
      try {
        if (await explainRefusal(this.channel, write, error)) return;
      } catch (other) {
        return this.fail(write.entry, other);
      }
      await this.fail(write.entry, error);
    }
  }

  async run(entries: Entry[]): Promise<void> {
    const { channel } = this;
    const survey = new Survey(channel, entries);
    const writes: Write[] = [];
    for (const entry of entries) {
      const write = await prepare(channel, survey, entry).catch((error: unknown) => this.fail(entry, error));
      if (write) writes.push(write);
      // The rest of a group must not pass one that will be tried again.
      else if (entryAt(entry.key) && entryAt(entry.key)?.state.name !== 'failed') break;
    }

    let replies: (() => Promise<XhrResponse>)[] | undefined;
    try {
      replies = await channel.remote.dialect?.batch(
        writes.map(({ plan }) => plan),
        (plan) => channel.send(plan, { beforeWire: () => replies ?? this.leave(writes) }),
      );
    } catch (error) {
      for (const { entry } of writes) await this.fail(entry, error);
      return;
    }
    for (const [index, write] of writes.entries()) {
      await this.finish(
        write,
        () =>
          replies?.[index]() ?? channel.send(write.plan, { ...write, beforeWire: () => this.leave([write]) }),
      );
      if (!replies && entryAt(write.entry.key)) break;
    }
  }
}

/** Returns the failures. It throws if the store's turn must end: on a pause, or if the outbox cannot be written. */
export async function send(channel: Channel, entries: Entry[], passed?: number): Promise<unknown[]> {
  const dispatch = new Dispatch(channel, passed);
  await dispatch.run(entries);
  return dispatch.failures;
}
