import { beginReply, deliverRecords, skipParse } from '../backbone/deliver';
import type { Attributes, Collection, Model, Options, SyncMethod } from '../backbone/types';

/** The writes that a list's reply may not know of, because they were under way at the same time. */
export type Overlap = Set<[Model, SyncMethod]>;

const underWay: Overlap = new Set();
const overlaps = new Set([underWay]);

export function noteWrite(write: [Model, SyncMethod], writing: Promise<unknown>): void {
  for (const overlap of overlaps) overlap.add(write);
  writing.then(
    () => underWay.delete(write),
    () => overlaps.forEach((overlap) => overlap.delete(write)),
  );
}

export function watchWrites(read: (overlap: Overlap) => Promise<void>): Promise<void> {
  const overlap = new Set(underWay);
  overlaps.add(overlap);
  return read(overlap).finally(() => overlaps.delete(overlap));
}

/** Delivers a list without undoing what the app has edited, saved, created or deleted since it was asked for. */
export function deliverAround(
  overlap: Overlap,
  collection: Collection,
  options: Options,
  payload: unknown,
  records: Attributes[],
): void {
  const writes = [...overlap].filter(([model]) => model.config === collection.config);
  const restores: (() => unknown)[] = [];
  // Backbone keeps a model that stands in its own record's place, though 1.1.2 would parse it again.
  const keep = (model: Model): Model => (restores.push(skipParse(model, model.attributes)), model);
  const call = beginReply(options);
  const shown = records.flatMap((record) => {
    const id = record[collection.model.prototype.idAttribute];
    const own = writes.filter(([model]) => id != null && `${model.id}` === `${id}`);
    if (own.some(([, method]) => method === 'delete')) return [];
    const model = collection.get(id);
    const edits = model && call.editsOf?.(model);
    if (model && (options.keepsModels || own.some(([written]) => written === model))) return keep(model);
    if (!edits || !Object.keys(edits).length) return record;
    const parsed = { ...(options.parse === false ? record : model.parse(record, options)) };
    for (const name in edits) delete parsed[name];
    model.set(parsed, options);
    return keep(model);
  });
  for (const [model, method] of writes)
    if (method === 'create' && collection.models.includes(model) && !shown.includes(model))
      shown.splice(collection.models.indexOf(model), 0, keep(model));
  const restore = (): void =>
    restores
      .reverse()
      .splice(0)
      .forEach((undo) => undo());
  const { beforeSuccess } = call;
  call.beforeSuccess = () => (restore(), beforeSuccess?.());
  try {
    deliverRecords(collection, options, payload, shown);
  } finally {
    restore();
  }
}
