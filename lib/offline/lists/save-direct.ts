import type { Id, Model, Options, SyncMethod } from '../../backbone/types';
import { alterRecord } from '../outbox/changes';
import { Channel } from '../outbox/channel';
import { hasFailed } from '../outbox/entry';
import { events } from '../outbox/events';
import { chainOf, creatorOf } from '../outbox/queue';
import { remoteOf } from '../outbox/remotes';
import { drain } from '../outbox/scheduler';
import { status } from '../outbox/status';
import { serverIdOf, unsentIdsIn, withServerIds } from '../store/ids';
import { show } from './live-lists';
import { follow, lastSeen, NO_EDIT } from './live-models';

const LONGEST_WAIT = 30_000;

function nextStatus(wait: number): Promise<void> {
  return new Promise((resolve) => {
    const done = (): void => {
      clearTimeout(timer);
      events.off('status', done);
      resolve();
    };
    const timer = setTimeout(done, wait);
    events.on('status', done);
  });
}

/** A body of the app's own is not queued. It goes once the work that it depends on has gone, and its reply is stored. */
export async function saveDirect(
  method: SyncMethod,
  model: Model,
  options: Options,
  send: () => Promise<void>,
): Promise<void> {
  const remote = remoteOf(model);
  const store = lastSeen(model)?.store ?? remote.store;
  const wasNew = model.isNew();
  const awaited = (): boolean[] => {
    const own = wasNew ? [] : chainOf(store, serverIdOf(model.id as Id));
    const ids = unsentIdsIn([
      options.url,
      options.urlparams,
      options.data,
      remote.ownUrl(model.attributes),
      model.id,
    ]);
    const creators = ids.map(creatorOf).map((creator) => (creator ? [creator] : undefined));
    return [...(own.length ? [own] : []), ...creators].map(
      (chain) => chain !== undefined && !hasFailed(chain),
    );
  };
  const deadline = Date.now() + (options.timeout || LONGEST_WAIT);
  if (status().pending) await drain('backoff');
  while (awaited().length) {
    if (awaited().includes(false) || !Ti.Network.online || Date.now() >= deadline)
      throw new Error(
        `offline: a save with its own data is not queued, and this ${remote.name} waits for work that could not be sent`,
      );
    await nextStatus(deadline - Date.now());
  }
  if (!wasNew) model.set({ [remote.idAttribute]: serverIdOf(model.id as Id) }, { ...NO_EDIT });
  Object.assign(
    options,
    withServerIds({ url: options.url, urlparams: options.urlparams, data: options.data }),
  );
  await send();

  const found =
    method === 'delete' || !options.response
      ? undefined
      : new Channel(remote, store).recordIn(options.response);
  const isOwn = found && !model.isNew() && String(found.attributes[remote.idAttribute]) === String(model.id);
  if (method !== 'delete' && !isOwn) return;
  try {
    if (found) follow(model, store, found.attributes);
    show(
      alterRecord(remote, store, model.id as Id, () => {}, { record: found?.record ?? null, isNew: wasNew }),
    );
  } catch (error) {
    Ti.API.warn(`offline: a reply could not be stored: ${(error as Error).message}`);
  }
}
