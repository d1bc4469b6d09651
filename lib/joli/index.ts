import { Connection, Transaction } from './connection';
import { Model, type ModelOptions } from './model';
import { Models } from './models';
import { Query } from './query';
import { Record } from './record';
import { refuseCalls } from './unsupported';

interface Joli {
  /** The database that this `joli` works on. */
  connection?: Connection;
  /** Opens a database, for setting `joli.connection` by hand. */
  Connection: typeof Connection;
  /** The models that have been defined. */
  models: Models;
  /** Defines a model. */
  model: new (options: ModelOptions) => Model;
  /** Starts a query. */
  query: new () => Query;
  /** Makes an empty record of a model. Its prototype is shared by all records. */
  record: { new (model: Model): Record; prototype: Record };
  /** Makes a transaction, which starts at `begin()`. */
  transaction: new (name?: string) => Transaction;
  /** A new `joli`, with a connection and models of its own. */
  connect(database?: string, file?: string): Joli;
  /** Calls `visit` with each value of an array or object, and its index or key. */
  each<T>(
    items: T[] | { [key: string]: T },
    visit: (item: T, key: number | string) => void,
    context?: unknown,
  ): void;
}

/** Each `joli` has its own classes, so that an app which extends one database's does not touch another's. */
function connect(database?: string, file?: string): Joli {
  const joli: Joli = {
    connect,
    Connection,
    connection: database ? new Connection(database, file) : undefined,
    models: undefined as never,
    model: class extends Model {
      constructor(options: ModelOptions) {
        super(joli, options);
      }
    },
    query: class extends Query {
      constructor() {
        super(joli);
      }
    },
    record: class extends Record {
      constructor(model: Model) {
        super();
        return Object.create(model.recordPrototype) as Record;
      }
    },
    transaction: class extends Transaction {
      constructor() {
        super(joli);
      }
    },
    each(items, visit, context) {
      for (const [key, item] of Object.entries(items ?? {}))
        visit.call(context, item, Array.isArray(items) ? Number(key) : key);
    },
  };
  joli.models = new Models(joli);
  refuseCalls(joli, ['extend', 'getType', 'jsonParse', 'merge', 'setOptions', 'toQueryString', 'typeValue']);
  return joli;
}

export = connect();
