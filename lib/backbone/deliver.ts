import { invalid } from './invalid';
import { guarded } from '../shared/guarded';
import { handled, isCollection, LEGACY } from './runtime';
import type { Attributes, Call, Collection, Model, Options } from './types';

/** Makes the next `parse` give `parsed`. Returns the function that undoes this, should there be no such call. */
export function skipParse(target: Model | Collection, parsed: unknown): () => unknown {
  const own = Object.getOwnPropertyDescriptor(target, 'parse');
  const restore = (): unknown =>
    own ? Object.defineProperty(target, 'parse', own) : Reflect.deleteProperty(target, 'parse');
  target.parse = () => (restore(), parsed);
  return restore;
}

/** Calls Backbone's success with a result that is already parsed and checked. */
function succeed(target: Model | Collection, options: Options, response: unknown, parsed: unknown): unknown {
  const restore = skipParse(target, parsed);
  try {
    return options.success?.(options.parse === false ? parsed : response);
  } finally {
    restore();
  }
}

/** From here on, what is set with these options is the store's word and no edit. */
export function beginReply(options: Options): Call {
  return Object.assign(options.call ?? {}, { replied: true });
}

/** Hands a store's answer to a model. Attributes edited since the call began are kept. */
export function deliverRecord(
  model: Model,
  options: Options,
  response: unknown,
  record: Attributes = {},
): void {
  const attributes = { ...record };
  for (const [name, value] of Object.entries(beginReply(options).editsOf?.(model) ?? {})) {
    // With `wait`, Backbone fills what is missing here from the attributes that were saved.
    if (name in model.attributes || options.named?.includes(name)) attributes[name] = value;
    else delete attributes[name];
  }
  if (succeed(model, options, response, attributes) === false) throw invalid(model);
}

export const isAppending = (options: Options): boolean =>
  !options.reset && (options.remove === false || (LEGACY && Boolean(options.add)));

/** Hands a store's answer to a collection. Without `records`, the collection stays as it is. */
export function deliverRecords(
  collection: Collection,
  options: Options,
  response: unknown,
  records?: Attributes[],
): void {
  const call = beginReply(options);
  if (!records) Object.assign(options, { reset: false, remove: false });
  if (LEGACY && isAppending(options)) {
    // 0.9.2 can only add, and skips the ids that it has.
    options.add = true;
    for (const record of records ?? []) {
      const known = collection.get(record[collection.model.prototype.idAttribute]);
      if (options.merge !== false && known !== record)
        known?.set(options.parse === false ? record : known.parse(record, options), { call });
    }
  }
  succeed(collection, options, response, records ?? []);
}

/** The frame of every adapter's `sync`: announces the work, reports its failure, and returns its promise. */
export function runSync(
  target: Model | Collection,
  options: Options,
  work: () => Promise<unknown>,
  abort?: () => void,
): Promise<unknown> {
  const call: Call = options.call ?? {};
  call.options = options;
  let begin!: (work: Promise<unknown>) => void;
  const outcome = new Promise((resolve) => (begin = resolve)).then(
    () => target,
    (error: unknown) => {
      call.failed = true;
      guarded(() => options.error?.(error));
      throw error;
    },
  );
  call.work = Object.assign(handled(outcome), { abort });
  if (isCollection(target)) {
    const done = (): unknown => target.loading === outcome && (target.loading = undefined);
    (target.loading = outcome).then(done, done);
  }
  target.trigger('request', target, call.work, options);
  begin(new Promise((resolve) => resolve(work())));
  return call.work;
}
