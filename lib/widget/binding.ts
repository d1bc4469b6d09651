import type { Collection, Model } from '../backbone/types';
import { Lineup } from './lineup';
import { patch, type Entry, type Section, type Surface } from './patch';
import { isProxy, report, same } from './props';
import type { BindOptions, Props } from './types';

export interface BindingOptions {
  surface: Surface;
  render(entry: Entry): Props;
  groupBy?: BindOptions['groupBy'];
  lazy?: boolean;
  /** The test for models to show, or undefined for all. */
  filter(): ((model: Model) => unknown) | undefined;
  /** After a flush; `inPlace` if it only replaced one row. */
  onFlush(inPlace: boolean): void;
}

const NOW = Promise.resolve();

/** Keeps a native view equal to a collection. `sections` is always what the view holds. */
export class Binding {
  sections: Section[] = [];
  /** The rows that the view holds. */
  size = 0;
  readonly lineup: Lineup;
  /** For work on the collection that belongs to the same burst. */
  beforeFlush?: () => void;
  private index?: Map<Model, Entry>;
  private dirty: Model[] = [];
  private reorder = true;
  private recheck = false;
  private scheduled = false;
  private holds = 0;

  constructor(
    readonly collection: Collection,
    private readonly options: BindingOptions,
  ) {
    this.lineup = new Lineup(Boolean(options.lazy));
    collection.on('all', this.onEvent, this);
  }

  /** Made when first needed, so that a first fetch does not pay for it. */
  private get entries(): Map<Model, Entry> {
    if (this.index) return this.index;
    this.index = new Map();
    for (const section of this.sections)
      for (const entry of section.entries) this.index.set(entry.model, entry);
    return this.index;
  }

  release(): void {
    this.collection.off('all', this.onEvent, this);
    this.holds = Infinity;
  }

  private onEvent(name: string, target: unknown): void {
    const ofCollection = target === this.collection || target === undefined;
    if (name === 'add' || name === 'remove' || name === 'sort') this.reorder = true;
    else if (name === 'change' || name === 'syncstate') {
      if (ofCollection) this.reorder = this.recheck = true;
      else this.dirty.push(target as Model);
    }
    // After these, anything may have changed without an event of its own.
    else if (ofCollection && (name === 'reset' || name === 'sync' || name === 'fetch'))
      this.reorder = this.recheck = true;
    else return;
    this.schedule();
  }

  /** Once per burst of events. */
  private schedule(): void {
    if (this.scheduled) return;
    this.scheduled = true;
    void NOW.then(this.flushScheduled);
  }

  private readonly flushScheduled = (): void => {
    this.scheduled = false;
    try {
      this.flush();
    } catch (error) {
      report('drawing the rows', error);
    }
  };

  /** Draws one model again, or all. */
  redraw(model?: Model): void {
    for (const each of model ? [model] : this.entries.keys()) this.dirty.push(each);
    if (!model) this.reorder = true;
    this.schedule();
  }

  /** For a new filter or search. */
  refilter(): void {
    this.lineup.rewind();
    this.rearrange();
  }

  /** The next flush puts the rows in the collection's order, whatever a gesture has done. */
  rearrange(): void {
    this.reorder = true;
    this.schedule();
  }

  /** Makes sure that the view holds the row at an index, by default the next one that it lacks. */
  reach(index?: number): void {
    this.flush();
    this.reorder ||= this.lineup.reach(index);
    this.flush();
  }

  /** Keeps off the native view until the returned function is called. */
  hold(): () => void {
    this.holds++;
    return () => {
      this.holds--;
      this.schedule();
    };
  }

  at(index: number): Entry | undefined {
    let rest = index;
    for (const { entries } of this.sections) {
      if (rest < entries.length) return entries[rest];
      rest -= entries.length;
    }
    const unshown = this.lineup.hasUnshown && this.lineup.models[index];
    return unshown ? this.entryFor(unshown) : undefined;
  }

  entryOf(model: Model): Entry | undefined {
    const isUnshown =
      !this.entries.has(model) && this.lineup.hasUnshown && this.lineup.models.includes(model);
    return isUnshown ? this.entryFor(model) : this.entries.get(model);
  }

  /** A row that is not shown yet has an entry only once something asks for it, and is rendered only when shown. */
  private entryFor(model: Model): Entry {
    if (!this.entries.has(model)) this.entries.set(model, newEntry(model));
    return this.entries.get(model) as Entry;
  }

  /** Every row in order, shown or not. With `make` false, only those that have an entry. */
  allEntries(make = true): Entry[] {
    const shown = this.sections.flatMap((section) => section.entries);
    const unshown = this.lineup.hasUnshown ? this.lineup.models.slice(this.size) : [];
    const rest = unshown.flatMap((model) => (make ? this.entryFor(model) : (this.entries.get(model) ?? [])));
    return shown.concat(rest.filter((entry) => !entry.section));
  }

  indexOf(entry: Entry): number {
    const section =
      this.entries.get(entry.model) === entry && entry.section ? this.sections.indexOf(entry.section) : -1;
    if (section >= 0) return this.offsetOf(section) + entry.index;
    const index = this.lineup.hasUnshown ? this.lineup.models.indexOf(entry.model) : -1;
    return index >= this.size ? index : -1;
  }

  private offsetOf(section: number): number {
    let offset = 0;
    for (let index = 0; index < section; index++) offset += this.sections[index].entries.length;
    return offset;
  }

  /** Records what a gesture has done to the native view. */
  adopt(sections: Section[]): void {
    for (const entry of this.entries.values()) entry.section = undefined;
    this.settle(sections);
  }

  flush(): void {
    if (this.holds || !(this.reorder || this.dirty.length)) return;
    this.beforeFlush?.();
    const { dirty, reorder, recheck } = this;
    this.dirty = [];
    this.reorder = this.recheck = false;
    if (!reorder && dirty.length === 1 && this.updateInPlace(dirty[0])) return this.options.onFlush(true);

    const sections = this.arrange(new Set(dirty), recheck);
    patch(this.options.surface, this.sections, sections);
    this.settle(sections);
    this.options.onFlush(false);
  }

  /** The common case of one edit, at a cost that does not grow with the list. */
  private updateInPlace(model: Model): boolean {
    const entry = this.entries.get(model);
    const { surface } = this.options;
    const filter = this.options.filter();
    if (!entry?.section || (filter && !filter(model)) || this.titleOf(model) !== entry.section.title)
      return false;
    if (!surface.acceptsSplices()) return false;
    this.render(entry);
    if (!entry.changed) return true;
    const section = this.sections.indexOf(entry.section);
    const place = {
      section,
      offset: this.offsetOf(section),
      size: entry.section.entries.length,
      atEnd: false,
    };
    surface.spliceRows({ index: entry.index, remove: 1, insert: [entry] }, place);
    entry.changed = false;
    return true;
  }

  private titleOf(model: Model): string | undefined {
    const { groupBy } = this.options;
    return groupBy
      ? String((typeof groupBy === 'function' ? groupBy(model) : model.get(groupBy)) ?? '')
      : undefined;
  }

  private arrange(dirty: Set<Model>, recheck: boolean): Section[] {
    const old = this.entries;
    const filter = this.options.filter();
    const models = filter ? this.collection.models.filter((model) => filter(model)) : this.collection.models;
    const groups = this.lineup.arrange(
      models,
      this.options.groupBy ? (model) => this.titleOf(model) as string : undefined,
    );
    const byId = this.orphansById(models);
    const index = old.size ? new Map<Model, Entry>() : undefined;
    const earlierEntryOf = (model: Model): Entry | undefined => {
      const orphan = byId.size && !old.has(model) ? byId.get(String(model.id)) : undefined;
      if (orphan) byId.delete(String(model.id));
      return orphan ?? old.get(model);
    };
    const entryOf = (model: Model): Entry => {
      const entry = (index && earlierEntryOf(model)) ?? newEntry(model);
      const isSameModel = entry.model === model && entry.shown !== undefined;
      entry.model = model;
      // A native row cannot be compared, and making one is costly, so its model is compared instead.
      const suspect = (!isSameModel || recheck) && !(entry.isNative && same(entry.shown, stateOf(model)));
      if (suspect || (dirty.size && dirty.has(model))) this.render(entry);
      index?.set(model, entry);
      return entry;
    };
    const sections = groups.map(([title, members]) => ({ title, entries: members.map(entryOf) }));
    // A row that is not shown keeps its entry, and so its selection, but not what was drawn for it.
    if (index && this.lineup.hasUnshown && [...old.keys()].some((model) => !index.has(model))) {
      for (const model of this.lineup.models.slice(index.size)) {
        const entry = earlierEntryOf(model);
        if (entry) index.set(model, Object.assign(entry, newEntry(model)));
      }
    }
    this.index = index;
    return sections;
  }

  /** The rows whose model has left, for a new model with the same id to take over. */
  private orphansById(models: Model[]): Map<string, Entry> {
    const orphans = new Map<string, Entry>();
    if (!this.entries.size || models.every((model) => this.entries.has(model))) return orphans;
    const staying = new Set(models);
    for (const [model, entry] of this.entries)
      if (!staying.has(model) && model.id != null) orphans.set(String(model.id), entry);
    return orphans;
  }

  private render(entry: Entry): void {
    let row: Props;
    try {
      row = this.options.render(entry);
    } catch (error) {
      report('the function that makes a row', error);
      row = {};
    }
    entry.isNative = isProxy(row);
    entry.changed ||= entry.isNative || !same(entry.shown, row);
    entry.shown = entry.isNative ? stateOf(entry.model) : row;
    entry.row = row;
  }

  /** What to send for an entry. A native row is sent only once, because Android would clone it. */
  take(entry: Entry): Props {
    if (!entry.row) this.render(entry);
    const row = entry.row as Props;
    if (entry.isNative) entry.row = undefined;
    return row;
  }

  private settle(sections: Section[]): void {
    this.sections = sections;
    this.size = 0;
    for (const section of sections) {
      section.entries.forEach((entry, index) => {
        entry.section = section;
        entry.index = index;
        entry.changed = false;
      });
      this.size += section.entries.length;
    }
  }
}

/** All its fields are there from the start, so that every entry has one shape. */
const newEntry = (model: Model): Entry => ({
  model,
  index: -1,
  section: undefined,
  shown: undefined,
  row: undefined,
  isNative: false,
  changed: true,
});

const stateOf = (model: Model): Props => ({
  attributes: { ...model.attributes },
  syncState: model.syncState,
});
