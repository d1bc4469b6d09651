import type { Plan } from '../../rest';
import { ParseError } from '../../xhr';
import { copy } from '../store/codec';
import { withServerIds } from '../store/ids';
import { readRecord } from '../store/records';
import { bodyFor, type Body } from './bodies';
import type { Channel, Extras } from './channel';
import { rebase, type Current } from './conflicts';
import { isEmpty } from './enqueue';
import type { Entry } from './entry';
import { isGone, isOutage, statusOf } from './failures';
import { searchByKey, type Survey } from './lookup';
import { awaitedIds } from './order';
import { filesOf } from './queue';
import { confirmInPart, confirmWrite, noteOutcome } from './settle';
import { advance, doubtsOf, MOST_DOUBTS, type Refusal } from './state';

const UPLOAD_TIMEOUT = 120_000;

/** A write that is ready to go. Its entry has been brought up to date with the server, but is not yet stored so. */
export interface Write extends Extras {
  entry: Entry;
  plan: Plan;
  json: Body['json'];
  /** The record as the server had it. */
  before?: Current;
  /** The fields in which someone else's value has won. */
  yielded?: string[];
}

function writeOf(channel: Channel, entry: Entry, method: string, { json, body }: Partial<Body> = {}): Write {
  const { call } = entry;
  return {
    entry,
    json: json ?? {},
    plan: {
      method: call.method ?? method,
      url: channel.urlOf(entry),
      query: withServerIds(call.query),
      body,
    },
    timeout:
      call.timeout ??
      (filesOf(entry).length ? Math.max(UPLOAD_TIMEOUT, channel.remote.config.timeout ?? 0) : undefined),
  };
}

async function prepareCreate(channel: Channel, survey: Survey, given: Entry): Promise<Write | undefined> {
  const { remote } = channel;
  const entry = { ...given };
  if (entry.state.name === 'unanswered') {
    const { matches, isProof } = await survey.madeBy(entry);
    if (matches.length)
      return confirmWrite(remote, { entry }, matches[0].attributes[remote.idAttribute], matches[0].record);
    // The lost reply may have been a refusal that came after the insert.
    const mayBeHalf = remote.dialect && Object.keys(entry.changes).some((name) => name.includes('.'));
    const [half] = mayBeHalf ? (await survey.madeBy(entry, true)).matches : [];
    if (half) return void confirmInPart(remote, entry, half);
    if (isProof) entry.state = advance(entry.state, { type: 'not there' });
    if (doubtsOf(entry.state) >= MOST_DOUBTS) {
      const error: Refusal = entry.state.error ?? { message: 'the app ended', status: 0, data: null };
      return noteOutcome(remote, entry, { type: 'uncertain', error });
    }
    // An attempt that is sure to be lost would only use one up.
    const failure = doubtsOf(entry.state) && (await channel.probe(entry));
    if (isOutage(failure) && !(failure instanceof ParseError)) throw failure;
  } else if (!entry.olderIds && remote.options.clientKey) {
    const { matches } = await searchByKey(channel, entry);
    entry.olderIds = matches.map(({ attributes }) => attributes[remote.idAttribute]);
  }
  entry.watermark ??= await survey.mark();
  return {
    ...writeOf(channel, entry, 'POST', bodyFor(remote, entry)),
    headers: { 'idempotency-key': entry.idempotencyKey },
  };
}

/** Undefined if the server does not show the record, and the write itself must tell whether it is gone. */
async function currentOf(channel: Channel, survey: Survey, entry: Entry): Promise<Current | undefined> {
  const { remote } = channel;
  const { id, call, base, mayBeNew } = entry;
  if (remote.options.readFirst === false && !mayBeNew) return undefined;
  if (remote.dialect) return survey.current(id);
  try {
    const found = call.formerUrl && (await channel.readIfThere(channel.restored(call.formerUrl), id));
    return found || (await channel.read(channel.urlOf(entry), id));
  } catch (error) {
    // A PUT might bring back a record that was deleted. One that was never read may be new under an id of the app's.
    const wasRead = (): boolean => Object.keys({ ...base, ...channel.knownAttributes(id) }).length > 0;
    const isMissing = mayBeNew ? statusOf(error) === 404 : isGone(error) && (call.always || !wasRead());
    if (isMissing || statusOf(error) === 405) return undefined;
    throw error;
  }
}

/** An update of a record that the server does not have becomes its create, under the app's id. */
export function asCreate(channel: Channel, entry: Entry): Entry {
  const { remote } = channel;
  const changes = { ...copy(remote.defaultsOf()), ...entry.changes, [remote.idAttribute]: entry.id };
  const call = { ...entry.call, url: undefined, method: undefined, patch: false };
  return { ...entry, action: 'create', changes, base: {}, call, mayBeNew: false, olderIds: [] };
}

async function prepareUpdate(channel: Channel, survey: Survey, given: Entry): Promise<Write | undefined> {
  const { remote } = channel;
  const before = await currentOf(channel, survey, given);
  if (!before && given.mayBeNew && remote.options.clientKey === remote.idAttribute)
    return prepareCreate(channel, survey, asCreate(channel, given));
  const objection =
    before &&
    remote.dialect?.objection(before.record, given.changes, () => channel.knownAttributes(given.id));
  if (objection) throw new Error(objection);
  const { entry, due, yielded } = before
    ? rebase(remote, given, before)
    : { entry: given, due: given.changes, yielded: [] };
  const lacking = { ...entry, changes: due };
  if (before && isEmpty(lacking))
    return confirmWrite(remote, { entry, before, yielded }, entry.id, before.record);
  const body = bodyFor(remote, lacking, before?.record ?? readRecord(entry.store, entry.id));
  const method = body.isPartial ? 'PATCH' : (remote.config.updateMethod ?? 'PUT');
  return { ...writeOf(channel, entry, method, body), before, yielded, headers: { 'if-match': before?.etag } };
}

/** Undefined if there turns out to be nothing to send. */
export async function prepare(channel: Channel, survey: Survey, entry: Entry): Promise<Write | undefined> {
  const [missing] = awaitedIds(entry);
  if (missing)
    throw new Error(`offline: it refers to ${missing}, which was deleted or discarded before it was sent`);
  if (entry.action === 'delete') return writeOf(channel, entry, 'DELETE');
  return (entry.action === 'create' ? prepareCreate : prepareUpdate)(channel, survey, entry);
}
