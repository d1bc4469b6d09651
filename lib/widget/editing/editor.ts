import type { Attributes, Collection, Model } from '../../backbone/types';
import type { Scope } from '../scope';
import { ask, hasStore } from '../store';
import { reorder, reorderBelowHighest } from './order';
import { save, saveOrRevert } from './saver';
import type { EditOptions } from './types';

type Failure = (error: unknown, action: string, model: Model) => void;

/** Carries the user's edits to the collection and its store, and takes them back if the store refuses. */
export class Editor {
  private sortIsDue = false;
  /** Added at the end while pages were still to come, so their order values say nothing about those pages. */
  private readonly appended = new WeakSet<Model>();

  constructor(
    private readonly collection: Collection,
    private readonly options: EditOptions,
    scope: Scope,
    private readonly onFailure: Failure,
  ) {
    const { orderAttribute } = options;
    if (!orderAttribute) return;
    if (!collection.comparator) {
      collection.comparator = (model: Model) => (isNaN(this.orderOf(model)) ? Infinity : this.orderOf(model));
      scope.onClose(() => delete collection.comparator);
    }
    const sortSoon = (): void => {
      if (!this.sortIsDue) void Promise.resolve().then(() => scope.closed || this.sortIfDue());
      this.sortIsDue = true;
    };
    collection.on(`change:${orderAttribute}`, sortSoon).sort();
    scope.onClose(() => collection.off(`change:${orderAttribute}`, sortSoon));
  }

  sortIfDue(): void {
    if (!this.sortIsDue) return;
    this.sortIsDue = false;
    this.collection.sort();
  }

  private orderOf(model: Model): number {
    return parseFloat(model.get(this.options.orderAttribute as string));
  }

  /** A reset may have replaced a model with a new one of the same id. */
  private twinOf(model: Model): Model | undefined {
    return this.collection.models.includes(model)
      ? model
      : model.id == null
        ? undefined
        : this.collection.get(model.id);
  }

  private async attempt(
    action: string,
    model: Model,
    work: () => Promise<unknown>,
    undo?: () => unknown,
  ): Promise<void> {
    try {
      await work();
    } catch (error) {
      undo?.();
      this.onFailure(error, action, model);
      throw error;
    }
  }

  /** Where a model goes to be after the nearest of those that came before it in `order`. */
  private placeIn(order: Model[], model: Model): number {
    for (let index = order.indexOf(model) - 1; index >= 0; index--) {
      const neighbour = this.twinOf(order[index]);
      if (neighbour) return this.collection.models.filter((other) => other !== model).indexOf(neighbour) + 1;
    }
    return 0;
  }

  private arrange(models: Model[]): void {
    this.collection.models = models;
    this.collection.trigger('sort', this.collection, {});
  }

  async remove(models: Model[]): Promise<void> {
    const { collection } = this;
    const order = [...collection.models];
    const removals = models
      .flatMap((model) => this.twinOf(model) ?? [])
      .map((model) => {
        const destroy = async (): Promise<void> => {
          const waits = hasStore(model) && !model.isNew();
          const destroyed = ask((callbacks) => {
            const result = model.destroy(callbacks);
            return waits || result?.then ? result : Promise.resolve();
          });
          collection.remove(model);
          await destroyed;
          // A fetch may have brought it back meanwhile.
          collection.remove(this.twinOf(model) ?? []);
        };
        const restore = (): void => {
          if (this.twinOf(model)) return;
          collection.add(model, { at: this.placeIn(order, model) });
          if (this.options.orderAttribute) collection.sort();
        };
        return this.attempt('delete', model, destroy, restore);
      });
    await allOrFirstFailure(removals);
  }

  update(action: string, model: Model, attributes: Attributes): Promise<void> {
    return this.attempt(action, model, () => saveOrRevert(this.twinOf(model) ?? model, attributes));
  }

  /** The order values to save, for the collection to be in `order`. */
  private orderChanges(order: Model[], moved: Model, renumber: typeof reorder): Map<Model, Attributes> {
    const { orderAttribute, integerOrder } = this.options;
    if (!orderAttribute) return new Map();
    const { config } = this.collection;
    const integers =
      integerOrder ??
      Boolean(
        config?.integerAttributes?.includes(orderAttribute) || /int/i.test(config?.columns?.[orderAttribute]),
      );
    const values = order.map((model) => this.orderOf(model));
    const changes = renumber(values, order.indexOf(moved), integers).flatMap((value, index) =>
      value === values[index] ? [] : [[order[index], { [orderAttribute]: value }] as const],
    );
    return new Map(changes);
  }

  /** Keeps the loaded rows ahead of the pages to come. */
  private changesAmongLoaded(order: Model[], moved: Model): Map<Model, Attributes> {
    if (!this.collection.hasMore) return this.orderChanges(order, moved, reorder);
    const loaded = [...order];
    const isAppended = (model: Model): boolean => model !== moved && this.appended.has(model);
    while (isAppended(loaded[loaded.length - 1])) loaded.pop();
    if (loaded.some(isAppended)) return this.orderChanges(order, moved, reorder);
    // Its own value may lie among those pages.
    const isStray = this.appended.delete(moved);
    return this.orderChanges(loaded, moved, (values, index, integers) =>
      reorderBelowHighest(
        values.map((value, each) => (isStray && each === index ? NaN : value)),
        index,
        integers,
      ),
    );
  }

  /** A new model keeps an order value that the app gave it, but not one from its defaults. */
  private changesForNew(
    order: Model[],
    model: Model,
    given: Attributes,
    isLast: boolean,
  ): Map<Model, Attributes> {
    const { orderAttribute } = this.options;
    if (!orderAttribute || orderAttribute in given) return new Map();
    model.attributes[orderAttribute] = undefined;
    return isLast ? this.orderChanges(order, model, reorder) : this.changesAmongLoaded(order, model);
  }

  /** Saves all the changes or, as far as the store allows, none. */
  private async saveAll(changes: Map<Model, Attributes>): Promise<void> {
    const undo: (() => Promise<void>)[] = [];
    const saves = [...changes].map(async ([model, attributes]) => {
      const before = Object.fromEntries(
        Object.keys(attributes).map((name) => [name, model.get(name) ?? null]),
      );
      await saveOrRevert(model, attributes);
      undo.push(() => saveOrRevert(model, before));
    });
    try {
      await allOrFirstFailure(saves);
    } catch (error) {
      await Promise.allSettled(undo.map((step) => step()));
      throw error;
    }
  }

  /** `order` is the whole collection as the user left it; `attributes` put the model in its new section. */
  move(model: Model, order: Model[], attributes?: Attributes): Promise<void> {
    const before = [...this.collection.models];
    const changes = this.changesAmongLoaded(order, model);
    if (attributes) changes.set(model, { ...changes.get(model), ...attributes });
    this.arrange(order);
    return this.attempt(
      'move',
      model,
      () => this.saveAll(changes),
      () => {
        const others = this.collection.models.filter((other) => other !== model);
        if (others.length < this.collection.length) others.splice(this.placeIn(before, model), 0, model);
        this.arrange(others);
        if (this.options.orderAttribute && this.collection.comparator) this.collection.sort();
      },
    );
  }

  async add(attributes: Attributes, at = this.collection.length): Promise<Model> {
    const { collection } = this;
    const model = new collection.model(attributes, { collection });
    const order = [...collection.models];
    order.splice(at, 0, model);
    const isLast = at >= collection.length;
    const changes = this.changesForNew(order, model, attributes, isLast);
    if (isLast && collection.hasMore) this.appended.add(model);
    model.set(changes.get(model) ?? {}, { silent: true });
    changes.delete(model);
    const create = async (): Promise<void> => {
      collection.add(model, { at });
      await save(model, null);
      // A fetch may have dropped it meanwhile.
      if (!this.twinOf(model)) collection.add(model, { at: this.placeIn(order, model) });
    };
    await this.attempt('add', model, create, () => collection.remove(model));
    await this.attempt('move', model, () => this.saveAll(changes));
    return model;
  }
}

/** Waits for all, so that every undo has run before the first failure is passed on. */
async function allOrFirstFailure(promises: Promise<unknown>[]): Promise<void> {
  for (const result of await Promise.allSettled(promises))
    if (result.status === 'rejected') throw result.reason;
}
