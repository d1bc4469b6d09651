/* eslint-disable @typescript-eslint/no-explicit-any -- attributes and event arguments are the app's own */

export type Id = string | number;
export type Attributes = Record<string, any>;
export type Listener = (...args: any[]) => unknown;
export type SyncMethod = 'create' | 'read' | 'update' | 'patch' | 'delete';

export interface Options extends Attributes {
  success?: Listener;
  error?: Listener;
}

export interface Events {
  on(event: string, listener: Listener, context?: unknown): this;
  off(event?: string | null, listener?: Listener | null, context?: unknown): this;
  trigger(event: string, ...args: unknown[]): this;
}

interface Synced extends Events {
  /** The `config` of the model's definition. */
  config?: Attributes;
  url?: string | (() => string);
  parse(response: any, options?: Options): any;
  toJSON(options?: Options): any;
  fetch(options?: Options): any;
  /** Only when offline-first: whether the last fetch showed stored data that the server has not confirmed. */
  stale?: boolean;
}

/** What all five Backbone versions that Alloy ships have in common. */
export interface Model extends Synced {
  id?: Id;
  cid: string;
  idAttribute: string;
  attributes: Attributes;
  collection?: Collection;
  urlRoot?: string | (() => string);
  validationError?: unknown;
  /** Only on offline models. */
  syncState?: 'synced' | 'pending' | 'failed';
  get(attribute: string): any;
  set(attributes: Attributes, options?: Options): this | false;
  set(attribute: string, value: unknown, options?: Options): this | false;
  isNew(): boolean;
  save(attributes?: Attributes | null, options?: Options): any;
  save(attribute: string, value: unknown, options?: Options): any;
  destroy(options?: Options): any;
}

export interface Collection<M extends Model = Model> extends Synced {
  models: M[];
  length: number;
  model: Class<M>;
  comparator?: unknown;
  /** Only when offline-first: whether records that belong may be missing from what is stored. */
  partial?: boolean;
  /** These three are on collections that page. */
  hasMore?: boolean;
  fetchNext?(options?: Options): Promise<this>;
  /** What the last `fetch` asked for, so that a refresh can ask again. */
  fetchOptions?: Options;
  /** The latest fetch, while it is under way. */
  loading?: Promise<unknown>;
  get(id: Id): M | undefined;
  at(index: number): M;
  add(models: unknown, options?: Options): unknown;
  remove(models: unknown, options?: Options): unknown;
  reset(models?: unknown[], options?: Options): unknown;
  sort(options?: Options): this;
  create(attributes: Attributes, options?: Options): M | false;
}

export interface Class<T> {
  new (attributes?: any, options?: Options): T;
  prototype: T;
}
