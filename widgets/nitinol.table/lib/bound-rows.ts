import { handled } from '../../../lib/backbone/runtime';
import type { Attributes, Model } from '../../../lib/backbone/types';
import { isProxy, type Binding, type Entry, type Props } from '../../../lib/widget';
import type { Editor } from './editor';
import { sectionsOf, type Table } from './native-rows';
import type { Row, TableBindOptions } from './options';
import type { Move, Rows } from './rows';

const attributesOf = (row: Row): Attributes => (isProxy(row) ? { title: row.title } : row);

/** Rows that stand for a collection's models. */
export class BoundRows implements Rows<Entry> {
  constructor(
    private readonly table: Table,
    private readonly binding: Binding,
    readonly editor: Editor,
    private readonly groupBy: TableBindOptions['groupBy'],
  ) {}

  handles(): Entry[] {
    return this.binding.sections.flatMap((section) => section.entries);
  }
  at(index: number): Entry | undefined {
    return this.binding.at(index);
  }
  indexOf(entry: Entry): number {
    return this.binding.indexOf(entry);
  }
  modelOf(entry: Entry): Model {
    return entry.model;
  }
  setChecked(entry: Entry): void {
    this.binding.redraw(entry.model);
  }

  userDeletes({ index }: Props): (keep: boolean) => void {
    const { binding } = this;
    const entry = binding.at(index);
    const resume = binding.hold();
    return (keep) => {
      const sections = binding.sections.map(({ title, entries }) => ({
        title,
        entries: entries.filter((other) => other !== entry),
      }));
      // iOS removes an emptied section as well.
      const lostSection = sectionsOf(this.table).length < sections.length;
      binding.adopt(lostSection ? sections.filter(({ entries }) => entries.length) : sections);
      resume();
      if (keep) binding.flush();
    };
  }

  userMoved({ from, to, sections }: Move, allowed: boolean): boolean {
    const { binding, groupBy } = this;
    const shown = this.handles();
    const [entry] = shown.splice(from, 1);
    const origin = entry.section?.title;
    shown.splice(to, 0, entry);
    const rest = [...shown];
    binding.adopt(
      binding.sections.map(({ title }, index) => ({
        title,
        entries: rest.splice(0, sections[index]?.length),
      })),
    );

    const { model, section } = entry;
    const { models } = binding.collection;
    const regroups = section?.title !== origin;
    // A group that a function computes cannot be written back.
    if (!allowed || (regroups && typeof groupBy !== 'string') || !models.includes(model)) return false;
    const sibling = section?.entries.find((other) => other !== entry)?.model;
    const group = regroups
      ? { [groupBy as string]: sibling ? sibling.get(groupBy as string) : section?.title }
      : undefined;
    handled(
      this.editor.move(
        model,
        this.orderAfterMove(
          shown.map((each) => each.model),
          model,
        ),
        group,
      ),
    );
    return true;
  }

  /** The whole collection in the order shown. Models that are filtered out stay where they are. */
  private orderAfterMove(shown: Model[], moved: Model): Model[] {
    const { models } = this.binding.collection;
    const present = new Set(models);
    const visible = shown.filter((model) => present.has(model));
    if (this.groupBy) {
      const slots = new Set(visible);
      return models.map((model) => (slots.has(model) ? (visible.shift() as Model) : model));
    }
    const order = models.filter((model) => model !== moved);
    const at = visible.indexOf(moved);
    order.splice(
      at > 0 ? order.indexOf(visible[at - 1]) + 1 : Math.max(0, order.indexOf(visible[1])),
      0,
      moved,
    );
    return order;
  }

  remove(entries: Entry[]): Promise<void> {
    return handled(this.editor.remove(entries.map((entry) => entry.model)));
  }

  append(rows: Row[]): Promise<Model[]> {
    return handled(Promise.all(rows.map((row) => this.editor.add(attributesOf(row)))));
  }

  insert(neighbour: number, after: boolean, row: Row): Promise<Model> {
    const at = this.binding.collection.models.indexOf((this.at(neighbour) as Entry).model) + Number(after);
    return handled(this.editor.add(attributesOf(row), at));
  }

  update(index: number, row: Row): Promise<void> {
    return handled(this.editor.update('update', (this.at(index) as Entry).model, attributesOf(row)));
  }
}
