import { isRecord } from '../backbone/runtime';
import type { Attributes, Class, Collection, Model, Options } from '../backbone/types';
import type { Dialect, OfflineOptions, RestConfig, Toolkit } from '../rest';
import { urlWithoutSecrets } from './codec';
import { db } from './database';

const remotes = new Map<object, Remote>();

/** One Alloy model with `offline` in its config. */
export class Remote {
  readonly config: RestConfig;
  readonly options: OfflineOptions;
  readonly dialect?: Dialect;
  readonly idAttribute: string;

  constructor(
    readonly Model: Class<Model>,
    readonly name: string,
    readonly toolkit: Toolkit,
  ) {
    this.config = Model.prototype.config as RestConfig;
    this.dialect = this.config.dialect;
    this.options = { ...this.dialect, ...(isRecord(this.config.offline) && this.config.offline) };
    this.idAttribute = Model.prototype.idAttribute;
  }

  get account(): string {
    return String(this.options.account?.() ?? '');
  }

  /** Names this site, resource and account. Models that share a URL share their records. */
  get store(): string {
    const { URL } = this.config;
    if (typeof URL === 'string') return JSON.stringify([urlWithoutSecrets(URL), this.account]);
    const origin = /^\w+:\/\/[^/?]*/.exec(urlWithoutSecrets(this.ownUrl() ?? ''))?.[0] ?? '';
    return JSON.stringify([`${origin} ${this.name}`, this.account]);
  }

  /** Undefined if the URL comes from a collection or from each call. */
  ownUrl(attributes?: Attributes): string | undefined {
    try {
      return this.toolkit.locate(this.standIn(attributes), {})();
    } catch {
      return undefined;
    }
  }

  /** A model for `url`, `parse` and `toJSON` to run on, made without running the app's `initialize`. */
  standIn(attributes: Attributes = {}): Model {
    return Object.assign(Object.create(this.Model.prototype) as Model, {
      attributes,
      id: attributes[this.idAttribute],
    });
  }

  parse(record: Attributes, options: Options = {}): Attributes {
    const attributes: unknown = this.standIn().parse(record, options);
    return isRecord(attributes) ? attributes : {};
  }

  /** For a record that is also stored, which the app's `parse` must not change. */
  parseCopy(record: Attributes, options?: Options): Attributes {
    return this.parse(JSON.parse(JSON.stringify(record)), options);
  }

  /** Must precede any write to a store, for the tallies. */
  enlist(store: string): void {
    db().run('insert or ignore into tally (store, model, account) values (?, ?, ?)', [
      store,
      this.name,
      JSON.parse(store)[1],
    ]);
  }

  belongs(attributes: Attributes, query: Attributes): boolean {
    if (this.options.matches) return this.options.matches(attributes, query);
    const agrees = (wanted: unknown, value: unknown): boolean =>
      [wanted].flat().some((each) => [value].flat().map(String).includes(String(each)));
    return Object.keys(query).every(
      (name) => attributes[name] === undefined || agrees(query[name], attributes[name]),
    );
  }
}

export function addRemote(remote: Remote): void {
  remotes.set(remote.config, remote);
}

export const remoteOf = (target: Model | Collection): Remote =>
  remotes.get(target.config as object) as Remote;

/** The stores of the accounts that are signed in now, each with a model that can send for it. */
export const currentStores = (): Map<string, Remote> =>
  new Map([...remotes.values()].map((remote) => [remote.store, remote]));

export const remoteNamed = (name: string, store?: string): Remote | undefined =>
  [...remotes.values()].find((remote) => remote.name === name && (!store || remote.store === store));

/** Work from an earlier launch must not wait for the user to open the screen that loads its model. */
export function loadModelsWithWork(): void {
  for (const { model } of db().query<{ model: string }>(
    'select distinct model from tally where pending + failed > 0',
  )) {
    if ([...remotes.values()].some(({ name }) => name === model)) continue;
    try {
      require(`/alloy/models/${model[0].toUpperCase()}${model.slice(1)}`);
    } catch {
      Ti.API.warn(`offline: there is unsent work for the model "${model}", which could not be loaded`);
    }
  }
}
