import { deliverRecord } from '../backbone/deliver';
import { handled } from '../backbone/runtime';
import type { Class, Model, Options, SyncMethod } from '../backbone/types';
import type { XhrError, XhrResponse } from '../xhr';
import { bodyOf } from './bodies';
import { configOf } from './config';
import { takeTicket } from './tickets';
import { noteWrite } from './overlap';
import { payloadOf, recordOf, single } from './replies';
import { send, type Flight } from './send';
import { locate } from './urls';

/** The last write of each model that has one under way. It never rejects. */
export const lastWrite = new WeakMap<Model, Promise<unknown>>();

/** The models whose delete got no clear answer, and so may have happened. */
const mayBeDeleted = new WeakSet<Model>();

/** Writes of one model go out in order, so that saving a new model twice makes one record. */
export function write(method: SyncMethod, model: Model, options: Options, flight: Flight): Promise<void> {
  const url = locate(model, options);
  const saved = { ...model.attributes };
  const removing = method === 'delete';

  /** A write that had to wait must not take back what the replies before it have brought. */
  function caughtUp(): Model {
    const attributes = { ...model.attributes };
    for (const name of [...Object.keys(options.call?.editsOf?.(model) ?? {}), ...(options.named ?? [])]) {
      if (name in saved) attributes[name] = saved[name];
      else delete attributes[name];
    }
    return Object.assign(Object.create(model) as Model, { attributes });
  }

  async function run(source: Model): Promise<void> {
    const creating = model.isNew();
    const patching = options.patch && !creating;
    const body = removing
      ? undefined
      : (options.data ?? bodyOf(model, (patching && options.attrs) || source.toJSON(options), options));
    if (body === null) return deliverRecord(model, await Promise.resolve(options), null);

    const verb = removing
      ? 'DELETE'
      : creating
        ? 'POST'
        : patching
          ? 'PATCH'
          : (configOf(model).updateMethod ?? 'PUT');
    const query = { ...(removing && options.data), ...options.urlparams };
    const plan = { method: String(options.requestMethod ?? verb).toUpperCase(), url: url(), query, body };
    const response = (options.response = await send(model, plan, options, flight).catch((error: XhrError) => {
      const { status } = error;
      if (removing && mayBeDeleted.has(model) && (status === 404 || status === 410))
        return { ...error.response, data: null } as XhrResponse;
      if (removing && (!status || status > 499)) mayBeDeleted.add(model);
      throw error;
    }));
    const payload = single(payloadOf(model, response, false)) ?? null;
    // Any read that began before this reply may show the record as it was.
    takeTicket(model).apply();
    if (removing) return void options.success?.(payload);
    const record = recordOf(model, payload, response, options, false);
    // A page may have brought the new record before this reply did.
    const twin = creating && model.collection?.get(record?.[model.idAttribute]);
    if (twin) model.collection?.remove(twin);
    // A list of one that holds another record says nothing of this one.
    const isOther =
      !creating &&
      Array.isArray(response.data) &&
      `${record?.[model.idAttribute] ?? model.id}` !== `${model.id}`;
    deliverRecord(model, options, payload, isOther ? {} : record);
  }

  const writing = lastWrite.get(model)?.then(() => run(caughtUp())) ?? run(model);
  noteWrite([model, method], writing);
  const done = (): unknown => lastWrite.get(model) === settled && lastWrite.delete(model);
  const settled: Promise<unknown> = writing.then(done, done);
  lastWrite.set(model, settled);
  return writing;
}

/** Backbone sends nothing to destroy a new model, which would strand a record whose create is under way. */
export function destroyAfterCreate({ prototype }: Class<Model>): void {
  const { destroy } = prototype;
  prototype.destroy = function (this: Model, options) {
    const creating = this.isNew() && lastWrite.get(this);
    return creating ? handled(creating.then(() => this.destroy(options))) : destroy.call(this, options);
  };
}
