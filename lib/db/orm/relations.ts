import { notifying, splitDone, type Done } from './callbacks';
import { DoesNotExist } from './errors';
import { keyOf } from './lookups';
import type { Link, Values } from './meta';
import { QuerySet } from './query-set';
import { queryOf, readRecords } from './read';
import { assign, queryFor } from './records';
import { cacheOf, storedKeys } from './state';
import type { Other, Shape } from './shape';
import { checked, relate, updateRows } from './write';

/** The record that a foreign key points to. */
export class ToOne<S extends Shape = Shape, Missing = null> {
  constructor(
    private readonly record: Values,
    private readonly link: Link,
  ) {}

  /** The record if it is in memory, as after `prefetch` or `get`. */
  get loaded(): S['record'] | Missing | undefined {
    const { record, link } = this;
    const cached = cacheOf(record).get(link.name) as Values | undefined;
    if (
      cached &&
      (cached[link.far] === record[link.near] || (record[link.near] === null && !storedKeys.has(record)))
    )
      return cached;
    return record[link.near] === null ? (null as Missing) : undefined;
  }

  /** Reads the related record, unless it is in memory. */
  get(done?: Done<S['record'] | Missing>): Promise<S['record'] | Missing> {
    const { record, link } = this;
    return notifying(
      link.to.session.schedule(() => {
        if (this.loaded !== undefined) return this.loaded;
        const [found] = readRecords({ ...queryOf(link.to), related: { link, keys: [record[link.near]] } });
        if (!found)
          throw new DoesNotExist(
            `db: ${link.from.name}.${link.name} refers to a ${link.to.name} that does not exist`,
          );
        cacheOf(record).set(link.name, found);
        return found;
      }),
      done,
    );
  }

  /** On a saved record, this is stored at once. */
  set(other: Other<S> | Missing, done?: Done<void>): Promise<void> {
    const { record, link } = this;
    const { from } = link;
    return notifying(
      from.session.schedule(() => {
        const column = from.column(link.near);
        if (column && storedKeys.has(record))
          updateRows(queryFor(from, record), [column], [checked(from, column, keyOf(link.to, other))]);
        assign(record, link, other);
      }),
      done,
    );
  }
}

/** The records at the far end of a many-to-many relation, or those whose foreign key points here. */
export class ToMany<S extends Shape = Shape> extends QuerySet<S> {
  constructor(
    private readonly record: Values,
    private readonly link: Link,
  ) {
    const keys = storedKeys.has(record) ? [storedKeys.get(record)] : [];
    super({ ...queryOf(link.to), related: { link, keys } });
  }

  /** The records if they are in memory, as after `prefetch`. */
  get loaded(): S['record'][] | undefined {
    return cacheOf(this.record).get(this.link.name) as Values[] | undefined;
  }

  override all(done?: Done<S['record'][]>): Promise<S['record'][]> {
    return this.run(() => this.loaded?.slice() ?? readRecords(this.query), done);
  }

  override update(values: Partial<S['input']>, done?: Done<number>): Promise<number> {
    cacheOf(this.record).delete(this.link.name);
    return super.update(values, done);
  }

  override delete(done?: Done<number>): Promise<number> {
    cacheOf(this.record).delete(this.link.name);
    return super.delete(done);
  }

  private change(action: 'add' | 'remove' | 'set', others: unknown[], done?: Done<void>): Promise<void> {
    const { record, link } = this;
    return this.run(() => {
      if (storedKeys.has(record)) {
        relate(link, storedKeys.get(record), action, others);
        cacheOf(record).delete(link.name);
        // Their own copy of the foreign key would undo this at their next save.
        for (const other of link.through ? [] : (others as Values[])) {
          if (storedKeys.has(other) && (action !== 'remove' || other[link.far] === record[link.near]))
            other[link.far] = action === 'remove' ? null : record[link.near];
        }
      } else {
        const kept = action === 'set' ? [] : (this.loaded ?? []).filter((other) => !others.includes(other));
        assign(record, link, action === 'remove' ? kept : [...kept, ...others]);
      }
    }, done);
  }

  /** Relates these records, or the records with these keys. */
  add(...args: (Other<S> | Other<S>[] | Done<void>)[]): Promise<void> {
    const [others, done] = splitDone<void>(args);
    return this.change('add', others.flat(), done);
  }
  /** Ends the relation to these records, without deleting them. */
  remove(...args: (Other<S> | Other<S>[] | Done<void>)[]): Promise<void> {
    const [others, done] = splitDone<void>(args);
    return this.change('remove', others.flat(), done);
  }
  /** Makes these the only related records. */
  set(others: Other<S>[], done?: Done<void>): Promise<void> {
    return this.change('set', others, done);
  }
  /** Ends the relation to every record, without deleting any. */
  clear(done?: Done<void>): Promise<void> {
    return this.change('set', [], done);
  }

  protected override insert(list: unknown[]): Values[] {
    const { record, link } = this;
    const key = storedKeys.get(record);
    if (key === undefined)
      throw new DoesNotExist(`db: save this ${link.from.name} before creating its ${link.name}`);
    cacheOf(record).delete(link.name);
    if (!link.through)
      return super.insert(list.map((values) => ({ ...(values as Values), [link.far]: key })));
    return link.to.session.atomically(() => {
      const created = super.insert(list);
      relate(link, key, 'add', created);
      return created;
    });
  }
}
