import { DatabaseError } from '../db';
import { HttpError, type XhrResponse } from '../xhr';
import { atomically } from './database';
import { Paused, type Line } from './line';
import { entryAt, putEntry, type Entry } from './outbox';
import { confirmGone, noteFailure } from './outcomes';
import { prepare, Survey, type Write } from './prepare';
import { accept, provesGone } from './proof';
import { statusOf } from './verdicts';

/** The entry was discarded, or deleted unsent, while its request was being prepared. */
class Withdrawn extends Error {}

/** Recorded before the request leaves, because from then on the server may have it. */
function markSent(writes: Write[]): void {
  atomically(() => {
    for (const { entry, sent, watermark } of writes) {
      const now = entryAt(entry.seq);
      if (!now) throw new Withdrawn();
      if (entry.isNew || !entry.deleted)
        putEntry({ ...now, sent, watermark, changes: { ...sent, ...now.changes, ...takenBack(entry, now) } });
    }
  });
}

/** An edit taken back after its write was prepared must now be sent as an edit of its own. */
const takenBack = (prepared: Entry, now: Entry): Entry['changes'] =>
  Object.fromEntries(
    Object.keys(prepared.changes)
      .filter((name) => !(name in now.changes))
      .map((name) => [name, prepared.base[name]]),
  );

/**
 * Sends a group of entries, and returns the failures. Every step may be cut off and repeated.
 * It throws if the store's turn must end: on a pause, or if the outbox cannot be written.
 */
export async function push(line: Line, entries: Entry[]): Promise<unknown[]> {
  const { remote } = line;
  const failures: unknown[] = [];
  const fail = (entry: Entry, error: unknown): void => {
    if (error instanceof Withdrawn) return;
    if (error instanceof Paused || error instanceof DatabaseError) throw error;
    if (statusOf(error) === 401) line.pause();
    noteFailure(remote, entry, error);
    failures.push(error);
  };
  const settle = async (write: Write, reply: () => Promise<XhrResponse> | XhrResponse): Promise<void> => {
    try {
      const response = await reply();
      if (response.status >= 400)
        throw new HttpError(`status ${response.status}: ${response.data?.message}`, response, response);
      await accept(line, write, response);
    } catch (error) {
      const { entry } = write;
      if (entry.deleted && !entry.isNew && (await provesGone(line, entry, error))) confirmGone(entry.seq);
      // Someone wrote in between, so the merge is done again. If that keeps happening, it backs off.
      else if (statusOf(error) === 412 && entry.attempts < 3) bump(entry);
      else fail(entry, error);
    }
  };

  const survey = new Survey(line, entries);
  const writes: Write[] = [];
  for (const entry of entries) {
    const write = await prepare(line, survey, entry).catch((error: unknown) => fail(entry, error));
    if (write) writes.push(write);
  }

  let replies: XhrResponse[] | undefined;
  try {
    replies = await remote.dialect?.batch(
      writes.map(({ plan }) => plan),
      (plan) => line.send(plan, { beforeWire: () => markSent(writes) }),
    );
  } catch (error) {
    for (const { entry } of writes) fail(entry, error);
    return failures;
  }
  for (const [index, write] of writes.entries()) {
    await settle(
      write,
      () =>
        replies?.[index] ??
        line.send(write.plan, { headers: write.headers, beforeWire: () => markSent([write]) }),
    );
  }
  return failures;
}

function bump({ seq }: Entry): void {
  const entry = entryAt(seq);
  if (entry) putEntry({ ...entry, attempts: entry.attempts + 1 });
}
