import { isEqual } from '../backbone/runtime';
import type { Attributes, Id } from '../backbone/types';
import { ParseError, type HttpError, type XhrResponse } from '../xhr';
import { readRecord } from './cache';
import type { Line } from './line';
import { holds } from './merge';
import { entryAt, type Entry } from './outbox';
import { confirmGone, confirmWrite } from './outcomes';
import { fetchOne, type Write } from './prepare';
import { isGone, isPassing, statusOf } from './verdicts';

const noProof = (response: XhrResponse): ParseError =>
  new ParseError('the reply does not show that the server took the write', response, response);

function idInLocation({ status, headers }: XhrResponse): Id | undefined {
  const last = status === 201 ? /([^/?#]+)\/?(?:[?#].*)?$/.exec(headers.location ?? '')?.[1] : undefined;
  return last && (/^[1-9]\d{0,14}$/.test(last) ? Number(last) : decodeURIComponent(last));
}

/** After a redirect, a reply may only be the answer to a GET. */
const isDirect = (response: XhrResponse): boolean => !response.redirects.length || response.method !== 'GET';

const tidy = (value: unknown): string =>
  (typeof value === 'object' ? JSON.stringify(value) : String(value ?? null)).trim().toLowerCase();

async function acceptCreate(line: Line, { entry, sent, json }: Write, response: XhrResponse): Promise<void> {
  const { remote } = line;
  const { record, attributes = {} } = line.recordIn(response) ?? {};
  const { [remote.idAttribute]: given, ...rest } = attributes as Attributes;
  const id: Id | undefined = given ?? idInLocation(response);
  const isCreated = response.status === 201 || (response.status === 204 && isDirect(response));
  // A gateway's JSON may have an id of its own, but not the record's fields.
  const isRecord =
    isCreated ||
    !Object.keys(rest).length ||
    !Object.keys(sent).length ||
    Object.keys(sent).some((name) => name in rest);
  if (id !== undefined && isRecord)
    return confirmWrite(remote, entry.seq, id, { ...json, ...record, [remote.idAttribute]: id }, sent);
  if (id !== undefined) {
    const after = await fetchOne(line, { ...entry, id, isNew: false });
    const shared = Object.keys(sent).filter((name) => after && name in after.attributes);
    if (after && shared.length && shared.every((name) => tidy(sent[name]) === tidy(after.attributes[name])))
      return confirmWrite(remote, entry.seq, id, after.record, sent);
  }
  if (!isCreated) throw noProof(response);
  const now = entryAt(entry.seq);
  if (now && (now.deleted || !isEqual(now.changes, sent)))
    throw new Error('offline: the server created the record but gave no id, so later changes cannot be sent');
  confirmGone(entry.seq);
}

/** Whether a delete's failure shows that the record is gone. A bare 404 may be a proxy's, which gives it for every URL. */
export async function provesGone(line: Line, entry: Entry, error: unknown): Promise<boolean> {
  if (!isGone(error)) return false;
  if (statusOf(error) === 410 || typeof ((error as HttpError).data ?? '') === 'object') return true;
  const url = line.urlOf({ ...entry, isNew: true });
  return line.send({ method: 'GET', url, reading: true }).then(
    () => true,
    (other: unknown) => [400, 403, 405].includes(statusOf(other)) && !isPassing(other),
  );
}

/** Ends an entry on proof that the server took it. Where the reply is no proof, the record is read back. */
export async function accept(line: Line, write: Write, response: XhrResponse): Promise<void> {
  const { remote, store } = line;
  const { entry, sent, json, before } = write;
  if (entry.isNew) return acceptCreate(line, write, response);
  const replied = line.recordIn(response);
  const isOwn = String(replied?.attributes[remote.idAttribute]) === String(entry.id);
  const direct = isDirect(response);
  if (entry.deleted) {
    if (
      (direct && (isOwn || response.status === 204 || replied?.record.deleted === true)) ||
      !(await fetchOne(line, entry))
    )
      return confirmGone(entry.seq);
    throw noProof(response);
  }
  if (direct && (isOwn || response.status === 204)) {
    const known = before?.record ?? readRecord(store, entry.id);
    const removed = Object.fromEntries(
      Object.keys(sent).flatMap((name) => (sent[name] === undefined ? [[name, null]] : [])),
    );
    return confirmWrite(
      remote,
      entry.seq,
      entry.id,
      { ...known, ...json, ...removed, ...(isOwn && replied?.record) },
      sent,
    );
  }
  const after = await fetchOne(line, entry);
  // The server may have tidied a value. Any greater change may be someone else's, and so proves nothing.
  const took = (name: string): boolean =>
    after !== undefined &&
    (holds(remote, after, name, sent[name]) ||
      (tidy(sent[name]) === tidy(after.attributes[name]) &&
        !isEqual(before?.attributes[name], after.attributes[name])));
  if (!after || !Object.keys(sent).every(took)) throw noProof(response);
  confirmWrite(remote, entry.seq, entry.id, after.record, sent);
}
