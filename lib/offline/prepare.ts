import type { Attributes } from '../backbone/types';
import type { Plan } from '../rest';
import { ParseError } from '../xhr';
import { readRecord } from './cache';
import { isClaimed, localIdsIn, localIdsInUrl } from './ids';
import type { Line } from './line';
import { rebase, type Current } from './merge';
import { creatorOf, entryAt, NEVER, putEntry, type Entry } from './outbox';
import { confirmGone, confirmWrite } from './outcomes';
import { isGone, statusOf } from './verdicts';

/** A write that is ready to go. */
export interface Write {
  entry: Entry;
  plan: Plan;
  headers: Record<string, string | undefined>;
  /** The attributes that it carries. */
  sent: Attributes;
  /** Those attributes in the server's terms, as `parse` expects them. */
  json: Attributes;
  /** The record as the server had it. */
  before?: Current;
  watermark: number | null;
}

/** What a group of entries needs to know from the server, each asked at most once. */
export class Survey {
  private watermark?: Promise<number>;
  private records?: Promise<Attributes[]>;
  private recent?: Promise<Attributes[]>;

  constructor(
    private readonly line: Line,
    private readonly entries: Entry[],
  ) {}

  /** Undefined if the server does not show the record, and the write itself must tell whether it is gone. */
  async current(entry: Entry): Promise<Current | undefined> {
    const { remote, send } = this.line;
    if (remote.options.readFirst === false) return undefined;
    if (!remote.dialect) {
      // A PUT might bring back a record that was deleted. One that was never read may be new under an id of the app's.
      const wasRead =
        readRecord(entry.store, entry.id) !== undefined ||
        Object.values(entry.base).some((value) => value !== undefined);
      return fetchOne(this.line, entry, wasRead);
    }
    this.records ??= remote.dialect.current(
      this.entries.filter(({ isNew, deleted }) => !isNew && !deleted).map(({ id }) => id),
      send,
    );
    const record = (await this.records).find((each) => String(each[remote.idAttribute]) === String(entry.id));
    return record && { record, attributes: remote.parse(record) };
  }

  mark(): Promise<number> | undefined {
    return (this.watermark ??= this.line.remote.dialect?.watermark(this.line.send));
  }

  /** The record that an unanswered create has made, on a server that would make it again. */
  async created({ watermark, sent }: Entry): Promise<Attributes | undefined> {
    const { remote, store, send } = this.line;
    const { dialect, idAttribute } = remote;
    if (!dialect || watermark === null || !sent) return undefined;
    this.recent ??= dialect.since(
      Math.min(...this.entries.map((entry) => entry.watermark ?? Infinity)),
      send,
    );
    return (await this.recent).find(
      (record) =>
        record[idAttribute] > watermark &&
        dialect.isCreatedFrom(record, sent) &&
        !isClaimed(store, record[idAttribute]),
    );
  }
}

export async function fetchOne(line: Line, entry: Entry, mustExist = false): Promise<Current | undefined> {
  try {
    const response = await line.send({
      method: 'GET',
      url: line.urlOf(entry),
      reading: true,
    });
    const found = line.recordIn(response);
    if (String(found?.attributes[line.remote.idAttribute]) !== String(entry.id))
      throw new ParseError('the reply is not the record', response, response);
    // A weak ETag never satisfies If-Match.
    return (
      found && { ...found, etag: /^W\//.test(response.headers.etag) ? undefined : response.headers.etag }
    );
  } catch (error) {
    if ((isGone(error) && !mustExist) || statusOf(error) === 405) return undefined;
    throw error;
  }
}

/**
 * The changes that can go now, or undefined if the entry must wait for a record that it refers to.
 * A new record goes ahead without its references to later ones, so that two can refer to each other.
 */
function sendable(line: Line, entry: Entry): Attributes | undefined {
  const changes = entry.deleted ? {} : { ...entry.changes };
  const needs: [string | undefined, string][] = [
    ...localIdsInUrl(line.urlOf(entry)).map((id): [undefined, string] => [undefined, id]),
    ...Object.keys(changes).flatMap((name) =>
      localIdsIn(changes[name]).map((id): [string, string] => [name, id]),
    ),
  ];
  for (const [name, id] of needs) {
    const creator = creatorOf(id);
    if (!creator)
      throw new Error(`offline: it refers to ${id}, which was deleted or discarded before it was sent`);
    if (name && entry.isNew && Number(creator.seq) >= Number(entry.seq)) delete changes[name];
    else {
      putEntry({ ...entry, due: NEVER, waitsFor: id });
      return undefined;
    }
  }
  return changes;
}

function jsonOf({ remote }: Line, attributes: Attributes, partial: boolean): Attributes {
  // JSON would leave a removed attribute out, which a partial write reads as unchanged.
  return partial
    ? Object.fromEntries(Object.entries(attributes).map(([name, value]) => [name, value ?? null]))
    : remote.standIn(attributes).toJSON();
}

const bodyOf = ({ remote }: Line, json: Attributes): unknown =>
  remote.config.serialize ? (remote.config.serialize(json, remote.standIn(), {}) ?? {}) : json;

async function prepareCreate(line: Line, survey: Survey, tried: Entry): Promise<Write | undefined> {
  const { remote } = line;
  const found = await survey.created(tried);
  if (found)
    return void confirmWrite(remote, tried.seq, found[remote.idAttribute], found, tried.sent as Attributes);
  if (remote.dialect && tried.deleted) return void confirmGone(tried.seq);
  const watermark = tried.watermark ?? (await survey.mark()) ?? null;
  const entry = entryAt(tried.seq);
  const sent = entry && (entry.sent ?? sendable(line, entry));
  if (!entry || !sent) return undefined;
  const json = jsonOf(line, sent, false);
  const plan = {
    method: entry.methods?.create ?? 'POST',
    url: line.urlOf(entry, {}),
    query: entry.deleted ? {} : entry.query,
    body: bodyOf(line, json),
  };
  return { entry, plan, sent, json, watermark, headers: { 'idempotency-key': entry.idempotencyKey } };
}

async function prepareUpdate(line: Line, survey: Survey, tried: Entry): Promise<Write | undefined> {
  const { remote } = line;
  if (!sendable(line, tried)) return undefined;
  const before = await survey.current(tried);
  // The user may have gone on editing meanwhile.
  const entry = entryAt(tried.seq);
  if (!entry || entry.deleted || !sendable(line, entry)) return undefined;
  if (before) {
    rebase(remote, entry, before);
    putEntry(entry);
    if (!Object.keys(entry.changes).length)
      return void confirmWrite(remote, entry.seq, entry.id, before.record, {});
  }
  const known = before?.attributes ?? line.knownAttributes(entry.id);
  const partial = entry.patch || Boolean(remote.options.patch);
  const json = jsonOf(
    line,
    partial ? entry.changes : { ...known, ...entry.changes, [remote.idAttribute]: entry.id },
    partial,
  );
  const method = entry.methods?.update ?? (partial ? 'PATCH' : 'PUT');
  const plan = { method, url: line.urlOf(entry, known), query: entry.query, body: bodyOf(line, json) };
  return {
    entry,
    plan,
    before,
    json,
    sent: entry.changes,
    watermark: null,
    headers: { 'if-match': before?.etag },
  };
}

/** Undefined if there turns out to be nothing to send now. */
export async function prepare(line: Line, survey: Survey, entry: Entry): Promise<Write | undefined> {
  if (entry.isNew) return prepareCreate(line, survey, entry);
  if (!entry.deleted) return prepareUpdate(line, survey, entry);
  const plan = {
    method: entry.methods?.delete ?? 'DELETE',
    url: line.urlOf(entry),
    query: entry.query,
  };
  return { entry, plan, sent: {}, json: {}, watermark: null, headers: {} };
}
