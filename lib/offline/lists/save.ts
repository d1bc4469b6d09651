import { deliverRecord } from '../../backbone/deliver';
import type { Attributes, Id, Model, Options, SyncMethod } from '../../backbone/types';
import { core } from '../../db';
import { isFile, stringify } from '../../xhr';
import { alterRecord } from '../outbox/changes';
import { enqueue } from '../outbox/enqueue';
import type { Entry } from '../outbox/entry';
import { mentionsIn } from '../outbox/mentions';
import { chainOf } from '../outbox/queue';
import { remoteOf, type Remote } from '../outbox/remotes';
import { drainSoon } from '../outbox/scheduler';
import { QUEUED } from '../outbox/state';
import { reportStatus } from '../outbox/status';
import { asShown, isDeleted, overlay } from '../outbox/view';
import { copy, encode, findDeep, mapDeep, pick } from '../store/codec';
import { isKept, keepFile, openKept, removeKept, tokenOf } from '../store/files';
import { isLocal, isUuid, newKey, newLocalId, serverIdOf, withServerIds } from '../store/ids';
import { readRecord } from '../store/records';
import { callOf } from './call';
import { attributesIn, editsOf, extrasOf, type Edits } from './edits';
import { show } from './live-lists';
import { follow, forgetAttributes, lastSeen, showState } from './live-models';

type Sendable = Titanium.Blob | Titanium.Filesystem.File;

/** Values as the outbox stores them. Each file in them is copied, and its token added to `kept`. */
function storable(values: Attributes, kept: string[]): Attributes {
  const withTokens = mapDeep(values, (part) => {
    const token = tokenOf(part);
    if (isKept(part))
      throw new TypeError('offline: a value has the form that the outbox keeps for its files');
    if (!token && !isFile(part)) return part;
    kept.push(keepFile(token ? openKept(token) : (part as Sendable)));
    return kept[kept.length - 1];
  });
  return withServerIds(copy(withTokens));
}

/** The attributes of a new record, with its client key. */
function newborn(
  { options: { clientKey }, idAttribute, dialect }: Remote,
  model: Model,
): Edits & { isKeyFresh: boolean } {
  const changes = pick(model.attributes, (name, value) => name !== idAttribute || (value ?? null) !== null);
  const isKeyFresh = clientKey !== undefined && (changes[clientKey] ?? '') === '';
  if (isKeyFresh) changes[clientKey] = newKey();
  return { changes: dialect?.editsIn(changes, undefined, changes) ?? changes, base: {}, isKeyFresh };
}

/** Commits a save or destroy to the outbox, which is also the device's copy of the change. */
export function save(method: SyncMethod, model: Model, options: Options): void {
  const remote = remoteOf(model);
  const {
    idAttribute,
    options: { clientKey },
  } = remote;
  const seen = lastSeen(model);
  // A record stays with the account that it was read as.
  const store = seen?.store ?? remote.store;
  const action = method === 'delete' ? 'delete' : model.isNew() ? 'create' : 'update';
  // This refuses what could never be sent, such as a cycle, with the same error as online.
  if (action !== 'delete') stringify((options.patch && options.attrs) || model.attributes);
  const born = action === 'create' ? newborn(remote, model) : undefined;
  const id: Id = born ? (born.changes[idAttribute] ?? newLocalId()) : serverIdOf(model.id as Id);
  if (id === '') throw new TypeError('offline: an empty id would address the whole collection');
  const chain = chainOf(store, id);
  if (!born && isLocal(id) && !chain.length) {
    if (action === 'delete') return void options.success?.(null);
    throw new Error(`offline: this ${remote.name} was deleted or discarded before it was sent`);
  }
  if (action !== 'delete' && isDeleted(chain))
    throw new Error(`offline: this ${remote.name} has been deleted`);

  const record = isLocal(id) ? undefined : readRecord(store, id);
  const known = overlay(remote, id, record ? remote.parse(record) : undefined, chain);
  const { changes, base } =
    born ?? (action === 'update' ? editsOf(remote, model, options, known) : { changes: {}, base: {} });
  remote.dialect?.check(changes);
  const call = callOf(remote, model, options, base, chain);
  const kept: string[] = [];
  try {
    const plain = Object.entries(model.attributes).map(([name, value]) => [
      name,
      findDeep(value, isFile).length ? value : copy(value),
    ]);
    const sent: Attributes = Object.assign({}, record, ...chain.map((each) => each.extras));
    const extras =
      action === 'delete'
        ? undefined
        : extrasOf(remote, model, options, Object.fromEntries(plain), born ? {} : sent);
    const implied = extras && !findDeep(extras, isFile).length ? attributesIn(remote, extras, sent) : {};
    const isUnknown = action === 'update' && !known && !seen && !options.patch;
    const entry: Entry = {
      key: 0,
      store,
      model: remote.name,
      id,
      action,
      changes: storable(
        { ...changes, ...pick(implied, (name) => !findDeep(changes[name], isFile).length) },
        kept,
      ),
      base: copy(base),
      extras: extras && storable(extras, kept),
      call,
      mentions: mentionsIn(
        [known, model.attributes, base].map((each) => ({ ...each, [idAttribute]: undefined })),
        [call.listUrl, call.formerUrl],
      ).filter(([name, value]) => !(value === String(id) && remote.isNamedBy(name))),
      state: QUEUED,
      mayBeNew: (isUnknown && (clientKey === idAttribute || isUuid(id))) || undefined,
      idempotencyKey: action === 'delete' ? undefined : newKey(),
      olderIds: born?.isKeyFresh ? [] : undefined,
    };
    // While it is being sent, an entry also holds what the server had.
    core.checkRowSize('the outbox, with room to send it,', Array(3).fill(encode(entry.changes)));
    const change = alterRecord(remote, store, id, () => enqueue(remote, entry), { stored: { record } });
    kept.length = 0;
    drainSoon();
    try {
      if (action === 'delete') options.success?.(null);
      else deliver(entry, model, options);
    } finally {
      show(change, true, undefined, action === 'delete' ? model : undefined);
      showState(model, store, id);
      reportStatus();
    }
  } finally {
    kept.forEach(removeKept);
  }
}

/** Gives the model what only the outbox knew: its id, its client key and the paths of its files. */
function deliver({ store, id, changes }: Entry, model: Model, options: Options): void {
  const {
    idAttribute,
    dialect,
    options: { clientKey },
  } = remoteOf(model);
  // A dialect queues fields of its own, so what was saved is read off the model.
  const saved = dialect && {
    ...model.attributes,
    ...(options.patch && { ...lastSeen(model)?.attributes, ...options.attrs }),
  };
  const isOwnField = (name: string): boolean =>
    !saved || name === clientKey || findDeep(changes[name], isKept).length > 0;
  const edits = { ...saved, ...pick(asShown(changes), isOwnField), [idAttribute]: id };
  const isNews = (name: string): boolean =>
    name === idAttribute || name === clientKey || findDeep(changes[name], isKept).length > 0;
  // What a model that was never fetched holds is no edit from now on.
  const held = lastSeen(model) || options.patch ? {} : withServerIds(model.attributes);
  follow(model, store, { ...held, ...edits });
  forgetAttributes(model, Object.keys(pick(changes, (_, value) => value === undefined)));
  deliverRecord(model, options, edits, pick(edits, isNews));
}
