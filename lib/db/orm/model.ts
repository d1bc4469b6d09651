import { notifying, type Done } from './callbacks';
import { DoesNotExist, MultipleObjectsReturned, ValidationError } from './errors';
import type { Meta, Values } from './meta';
import { QuerySet } from './query-set';
import { linkOf, queryOf, readRecords } from './read';
import { assign, initialize, queryFor, saveRecord } from './records';
import { ToMany, ToOne } from './relations';
import { cachedOf, cacheOf, storedKeys } from './state';
import { deleteRows, rowOf } from './write';

export function defineRelation(meta: Meta, name: string): void {
  Object.defineProperty(meta.prototype, name, {
    configurable: true,
    get(this: Values) {
      const link = linkOf(meta, name);
      return link.many ? new ToMany(this, link) : new ToOne(this, link);
    },
    set(this: Values, value: unknown) {
      assign(this, linkOf(meta, name), value);
    },
  });
}

function toJson(record: Values, ancestors: Values[]): Values {
  const json = { ...record };
  const nested = (other: Values | null): unknown =>
    other && storedKeys.has(other) ? toJson(other, [...ancestors, record]) : other;
  if (ancestors.includes(record)) return json;
  for (const [name, related] of cachedOf(record) ?? [])
    json[name] = Array.isArray(related) ? related.map(nested) : nested(related);
  return json;
}

/** The class of a model's records. */
export function createModel(meta: Meta, methods: object): unknown {
  const { session } = meta;

  class Record {
    static readonly meta = meta;
    static readonly objects = new QuerySet(queryOf(meta));
    static readonly DoesNotExist = DoesNotExist;
    static readonly MultipleObjectsReturned = MultipleObjectsReturned;
    [field: string]: unknown;

    constructor(values?: Values) {
      initialize(meta, this, values);
    }

    static getFields(): Meta['fields'] {
      return { ...meta.fields };
    }
    static withRelated(): unknown {
      return this;
    }

    get pk(): unknown {
      return this[meta.key.name];
    }

    validate(): true | string {
      try {
        rowOf(meta, this);
        return true;
      } catch (error) {
        if (error instanceof ValidationError) return error.message;
        throw error;
      }
    }

    save(done?: Done<this>): Promise<this> {
      return notifying(
        session.schedule(() => (saveRecord(meta, this), this)),
        done,
      );
    }

    delete(done?: Done<void>): Promise<void> {
      return notifying(
        session.schedule(() => {
          const key = storedKeys.get(this);
          deleteRows(queryFor(meta, this));
          storedKeys.delete(this);
          cacheOf(this).clear();
          session.onRollback(() => storedKeys.set(this, key));
        }),
        done,
      );
    }

    refresh(done?: Done<this>): Promise<this> {
      return notifying(
        session.schedule(() => {
          const [stored] = readRecords(queryFor(meta, this));
          if (!stored) throw new DoesNotExist(`db: this ${meta.name} has been deleted`);
          cacheOf(this).clear();
          return Object.assign(this, stored);
        }),
        done,
      );
    }

    toJSON(): Values {
      return toJson(this, []);
    }
  }

  for (const [name, descriptor] of Object.entries(Object.getOwnPropertyDescriptors(methods))) {
    if (Object.keys(meta.fields).includes(name))
      throw new TypeError(`db: ${meta.name} has both a field and a method named "${name}"`);
    Object.defineProperty(Record.prototype, name, { ...descriptor, enumerable: false });
  }
  meta.prototype = Record.prototype;
  for (const [name] of meta.relations) defineRelation(meta, name);
  return Record;
}
