import type { Class, Collection, Events, Model } from './types';

/** Alloy's own copies: the kit never brings a second one. */
export const Backbone = require('/alloy/backbone') as {
  VERSION: string;
  Events: Events;
  Model: Class<Model>;
  Collection: Class<Collection>;
  emulateHTTP?: boolean;
  emulateJSON?: boolean;
};
export const { isEqual } = (
  require('/alloy/underscore') as { _: { isEqual(a: unknown, b: unknown): boolean } }
)._;

/** Backbone 0.9.2, Alloy's default, which differs from all later ones. */
export const LEGACY = Backbone.VERSION.startsWith('0.');

export const isCollection = (target: Model | Collection): target is Collection => 'models' in target;

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** For promises whose failure is also reported by an event, so that ignoring them is no fault. */
export function handled<P extends Promise<unknown>>(promise: P): P {
  promise.catch(() => {});
  return promise;
}
