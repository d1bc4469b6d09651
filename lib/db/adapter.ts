import { deliverRecord, deliverRecords, runSync } from '../backbone/deliver';
import { promiseCollection, promiseModel } from '../backbone/promises';
import { isCollection } from '../backbone/runtime';
import type { Attributes, Class, Collection, Model, Options, SyncMethod } from '../backbone/types';
import { DoesNotExist } from './orm/errors';
import { keyOf } from './orm/lookups';
import type { Meta } from './orm/meta';
import type { QuerySet } from './orm/query-set';

/** The `config` of an Alloy model with `adapter: { type: 'orm' }`. */
interface OrmConfig extends Attributes {
  model: { meta: Meta; objects: QuerySet };
  /** Narrows or orders every fetch. */
  query?(all: QuerySet): QuerySet;
  paging?: { size: number };
}

const configOf = (target: Model | Collection): OrmConfig => target.config as OrmConfig;
const isKey = (value: unknown): boolean => value === null || ['number', 'string'].includes(typeof value);
const lastWrite = new WeakMap<Model, Promise<unknown>>();

async function readAll(collection: Collection, options: Options): Promise<void> {
  const { model, query, paging } = configOf(collection);
  if (!options.nextPage) collection.fetchOptions = { query: options.query };
  let set = query ? query(model.objects) : model.objects;
  if (options.query)
    set = typeof options.query === 'function' ? options.query(set) : set.filter(options.query);
  // A page reads from the top again, so that rows added or removed meanwhile can leave no gap.
  const wanted = paging && paging.size + (options.nextPage ? collection.length : 0);
  const found = await (wanted ? set.limit(wanted + 1) : set).all();
  const records = found.slice(0, wanted).map((record) => record.toJSON() as Attributes);
  collection.hasMore = found.length > records.length;
  deliverRecords(collection, options, records, records);
}

async function write(
  method: SyncMethod,
  model: Model,
  options: Options,
  attributes: Attributes,
): Promise<void> {
  const { meta, objects } = configOf(model).model;
  const own = model.isNew() ? undefined : objects.filter({ pk: model.id });
  if (method === 'delete') {
    await own?.delete();
    options.success?.(null);
    return;
  }
  const values = Object.fromEntries(
    Object.entries(attributes).filter(
      ([name, value]) => value !== undefined && meta.columns.some((column) => column.name === name),
    ),
  );
  // A relation's name stands for its key, which the saved model then holds instead.
  const related = meta.columns.filter(({ link }) => link && isKey(keyOf(link.to, attributes[link.name])));
  for (const { name, link } of related) values[name] = link && keyOf(link.to, attributes[link.name]);
  // An id that the app chose itself may not be stored yet.
  const isStored = own && ((await own.update(values)) || (await own.exists()));
  const record = (await (isStored ? own.get() : objects.create(values))).toJSON() as Attributes;
  deliverRecord(model, options, record, record);
  for (const { link } of related)
    if (link && model.attributes[link.name] === attributes[link.name]) delete model.attributes[link.name];
}

async function readOne(model: Model, options: Options): Promise<void> {
  const { meta, objects } = configOf(model).model;
  if (model.isNew()) throw new DoesNotExist(`db: this ${meta.name} has no ${meta.key.name} to fetch it by`);
  const record = (await objects.get({ pk: model.id })).toJSON() as Attributes;
  deliverRecord(model, options, record, record);
}

/** What Alloy loads as `alloy/sync/orm`. */
export const adapter = {
  sync(method: SyncMethod, target: Model | Collection, options: Options = {}): Promise<unknown> {
    return runSync(target, options, () => {
      if (isCollection(target)) return readAll(target, options);
      if (method === 'read') return readOne(target, options);
      const attributes = (options.patch && !target.isNew() && options.attrs) || { ...target.attributes };
      // In order, so that saving a new model twice makes one record.
      const run = (): Promise<void> => write(method, target, options, attributes);
      const writing = lastWrite.get(target)?.then(run, run) ?? run();
      lastWrite.set(target, writing);
      return writing;
    });
  },

  beforeModelCreate(config: OrmConfig, name: string): OrmConfig {
    if (!config.model?.meta)
      throw new TypeError(`db: the Alloy model "${name}" needs config.model, a model of /nitinol/db`);
    const integerAttributes = config.model.meta.columns
      .filter(({ field }) => field.type === 'integer')
      .map((column) => column.name);
    return { ...config, integerAttributes };
  },

  afterModelCreate(Model: Class<Model>): void {
    Model.prototype.idAttribute = configOf(Model.prototype).model.meta.key.name;
    promiseModel(Model);
  },

  afterCollectionCreate(Collection: Class<Collection>): void {
    promiseCollection(Collection);
    Collection.prototype.hasMore = Boolean(configOf(Collection.prototype).paging);
    Collection.prototype.fetchNext ??= function (this: Collection, options) {
      return this.fetch({ ...this.fetchOptions, ...options, nextPage: true });
    };
  },
};
