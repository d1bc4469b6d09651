import type { Attributes, Id } from '../../backbone/types';
import type { State } from './state';

/** What a call gave or implied, which a later launch could not work out. Nothing here is a credential. */
export interface Call {
  method?: string;
  /** Whether the attributes go as they are, without `toJSON`. */
  patch?: boolean;
  query?: Attributes;
  timeout?: number;
  /** The app's own options, for `serialize`. */
  options?: Attributes;
  /** The call's URL, unless the config alone gives it. */
  url?: string;
  /** Where new records of this kind are sent, likewise. */
  listUrl?: string;
  /** The record's URL before this edit, if the edit changes it. */
  formerUrl?: string;
  /** The URL of the collection that a new record was made in. */
  madeIn?: string;
  /** The request has a purpose of its own, so it goes even if it changes no attribute. */
  always?: boolean;
}

/** A value that may be another record's id, and the name that it has there. */
export type Mention = [name: string, value: string];

/** One `save` or `destroy`, or several of one record that could be merged. */
export interface Entry {
  /** Its place in the order of all calls. */
  key: number;
  store: string;
  model: string;
  id: Id;
  action: 'create' | 'update' | 'delete';
  changes: Attributes;
  /** For each changed field, what the user saw before editing it. */
  base: Attributes;
  /** What the model's `toJSON` gave that does not follow from its attributes. */
  extras?: Attributes;
  call: Call;
  /** For a delete that carries an edit in `changes`, that edit's call. */
  editCall?: Call;
  mentions: Mention[];
  state: State;
  /** An update under an id of the app's, of a record that the device has never seen. */
  mayBeNew?: boolean;
  idempotencyKey?: string;
  /** For a dialect, the newest record before the create was first sent. */
  watermark?: number;
  /** The records that had this create's client key before it was first sent. Undefined until that is known. */
  olderIds?: Id[];
}

/** A record's entries, in their order. */
export type Chain = readonly Entry[];

export const hasFailed = (chain: Chain): boolean => chain[0]?.state.name === 'failed';

export const changesOf = (chain: Chain): Attributes =>
  Object.assign({}, ...chain.map(({ changes }) => changes));

/** Whether the server has yet to make the record. */
export const isUnborn = (chain: Chain): boolean =>
  chain[0]?.action === 'create' || Boolean(chain[0]?.mayBeNew);
