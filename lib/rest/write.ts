import { deliverRecord } from '../backbone/deliver';
import { handled } from '../backbone/runtime';
import type { Class, Model, Options, SyncMethod } from '../backbone/types';
import { configOf } from './config';
import { takeTicket } from './order';
import { payloadOf, recordOf, single } from './replies';
import { send, type Flight } from './send';
import { locate } from './urls';

/** The last write of each model that has one under way. It never rejects. */
const lastWrite = new WeakMap<Model, Promise<unknown>>();

/** Writes of one model go out in order, so that saving a new model twice makes one record. */
export function write(method: SyncMethod, model: Model, options: Options, flight: Flight): Promise<void> {
  const url = locate(model, options);
  const json = model.toJSON(options);
  const removing = method === 'delete';

  async function run(): Promise<void> {
    const creating = model.isNew();
    const patching = options.patch && !creating;
    const { serialize } = configOf(model);
    const whole = method === 'create' && !creating ? { ...json, [model.idAttribute]: model.id } : json;
    const attributes = (patching && options.attrs) || whole;
    const body = removing
      ? undefined
      : (options.data ?? (serialize ? serialize(attributes, model, options) : attributes));
    if (body === null) return deliverRecord(model, await Promise.resolve(options), null);

    const verb = removing ? 'DELETE' : creating ? 'POST' : patching ? 'PATCH' : 'PUT';
    const query = { ...(removing && options.data), ...options.urlparams };
    const plan = { method: String(options.requestMethod ?? verb).toUpperCase(), url: url(), query, body };
    const response = (options.response = await send(model, plan, options, flight));
    const payload = single(payloadOf(model, response, false)) ?? null;
    // Any read that began before this reply may show the record as it was.
    takeTicket(model).apply();
    if (removing) options.success?.(payload);
    else deliverRecord(model, options, payload, recordOf(model, payload, response, options, false));
  }

  const writing = lastWrite.get(model)?.then(run) ?? run();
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
