import type { Verdict } from '../../rest';
import type { Channel } from './channel';
import type { Entry } from './entry';
import { isPassing, isUnauthorized, refusalOf, statusOf } from './failures';
import { isIdAwaited, provesGone } from './judge';
import { Survey } from './lookup';
import { asCreate, type Write } from './prepare';
import { chainOf, entryAt, putEntry } from './queue';
import { confirmGone, confirmInPart, confirmWrite, noteOutcome } from './settle';
import { QUEUED } from './state';

async function explainCreate(
  channel: Channel,
  entry: Entry,
  error: unknown,
  verdict: Verdict,
): Promise<boolean> {
  const { remote } = channel;
  const { existingId, isDuplicate, mayHaveCreated, isRefusal, wait } = verdict;
  const wasUnanswered = entry.state.name === 'unanswered';
  if (wait || (isPassing(error) && !isRefusal)) return false;
  if (existingId !== undefined) {
    // A rename or a delete that was meant for a new record must not hit an older one.
    const isOwn = wasUnanswered && Number(existingId) > Number(entry.watermark);
    if (!isOwn && chainOf(entry.store, entry.id).length > 1) return false;
    const { record } = await channel.read(channel.urlFor(entry, existingId), existingId);
    confirmWrite(remote, { entry }, existingId, record);
    return true;
  }
  if (!wasUnanswered && !mayHaveCreated) return false;
  // The record may be from this attempt, or from a slow one that has arrived since the look-up.
  const [own] = (
    await new Survey(channel, [entry]).madeBy(entry, mayHaveCreated).catch((failure: unknown) => {
      if (isPassing(failure)) throw failure;
      return { matches: [] };
    })
  ).matches;
  if (own && mayHaveCreated) confirmInPart(remote, entry, own, refusalOf(error));
  else if (own) confirmWrite(remote, { entry }, own.attributes[remote.idAttribute], own.record);
  else if (!isDuplicate) return false;
  else if (isIdAwaited(entry)) noteOutcome(remote, entry, { type: 'uncertain', error: refusalOf(error) });
  // It is there, but hidden from this user, as a comment that awaits approval.
  else confirmGone(remote, entry);
  return true;
}

/** Settles an entry whose refusal turns out to be none: the record is gone already, is there, or is yet to be made. */
export async function explainRefusal(
  channel: Channel,
  { entry, before }: Write,
  error: unknown,
): Promise<boolean> {
  const { remote } = channel;
  if (!statusOf(error) || isUnauthorized(error) || !entryAt(entry.key)) return false;
  if (entry.action === 'create')
    return explainCreate(channel, entry, error, remote.dialect?.judge(error) ?? {});
  if (entry.action === 'delete') {
    const isGone = await provesGone(channel, entry, error);
    if (isGone) confirmGone(remote, entry);
    return isGone;
  }
  const isMissing = Boolean(entry.mayBeNew) && !before && [404, 405].includes(statusOf(error));
  if (isMissing) putEntry({ ...asCreate(channel, entry), state: QUEUED });
  return isMissing;
}
