import type { Attributes, Class, Collection, Model, Options, SyncMethod } from '../backbone/types';
import { configOf, type Target } from './config';
import type { bodyOf } from './bodies';
import type { firstPage, nextPage, pagingOf } from './paging';
import type { payloadOf, recordsOf, single } from './replies';
import type { Page, Plan } from './plan';
import type { send } from './send';
import type { locate } from './urls';

/** The adapter's own steps, with which the outbox sends what a call would have sent. */
export interface Toolkit {
  send: typeof send;
  locate: typeof locate;
  payloadOf: typeof payloadOf;
  recordsOf: typeof recordsOf;
  single: typeof single;
  bodyOf: typeof bodyOf;
  pagingOf: typeof pagingOf;
  firstPage: typeof firstPage;
  nextPage: typeof nextPage;
}

/** What lib/offline does for the adapter. `load` asks the server, and `apply` ends the fetch. */
export interface OfflineEngine {
  register(Model: Class<Model>, name: string, toolkit: Toolkit): void;
  registerCollection(Collection: Class<Collection>): void;
  readModel(
    model: Model,
    options: Options,
    load: () => Promise<unknown>,
    apply: (payload: unknown, record?: Attributes) => void,
  ): Promise<void>;
  readPage(
    collection: Collection,
    plan: Plan,
    options: Options,
    load: () => Promise<Page>,
    apply: (page: Page) => void,
  ): Promise<void>;
  /** `send` makes the write as without `offline`. */
  write(method: SyncMethod, model: Model, options: Options, send: () => Promise<void>): Promise<void> | void;
}

/** Loaded only for a model that asks for it. */
export const offlineOf = (target: Target): OfflineEngine | undefined =>
  configOf(target).offline ? (require('/nitinol/offline') as { engine: OfflineEngine }).engine : undefined;
