import { handled } from '../../backbone/runtime';
import type { Model } from '../../backbone/types';
import type { Binding } from '../binding';
import type { Entry, Section } from '../patch';
import type { BindOptions } from '../types';
import type { Editor } from './editor';
import type { Move, Rows } from './rows';

/** Rows that stand for a collection's models. It keeps the binding true to what gestures do to the native view. */
export class BoundRows implements Rows<Entry> {
  constructor(
    protected readonly binding: Binding,
    readonly editor: Editor,
    private readonly groupBy: BindOptions['groupBy'],
    private readonly countNativeSections: () => number,
  ) {}

  handles(): Entry[] {
    return this.binding.allEntries(false);
  }
  subjectOf(entry: Entry): Model {
    return entry.model;
  }
  setChecked(entries: Entry[]): void {
    for (const { model } of entries) this.binding.redraw(model);
  }

  /** With `follow`, the gesture is undone unless the collection changes to match it. */
  private adopt(sections: Section[], follow: boolean): void {
    // iOS may remove an emptied section as well.
    const lostSection = this.countNativeSections() < sections.length;
    this.binding.adopt(lostSection ? sections.filter(({ entries }) => entries.length) : sections);
    if (follow) this.binding.rearrange();
  }

  /** Call inside the native `delete` event. Returns what to call once the native row has gone. */
  userSwipes(entry: Entry | undefined, follow = true): (keep: boolean) => void {
    const { binding } = this;
    const resume = binding.hold();
    return (keep) => {
      const sections = binding.sections.map(({ title, entries }) => ({
        title,
        entries: entries.filter((other) => other !== entry),
      }));
      this.adopt(sections, follow);
      resume();
      if (keep) binding.flush();
    };
  }

  /** For when nothing says what the native view holds. */
  resend(): void {
    this.binding.adopt(this.binding.sections.map(() => ({ entries: [] })));
    this.binding.rearrange();
  }

  private shown(): Entry[] {
    return this.binding.sections.flatMap((section) => section.entries);
  }

  /** Records a drop, without changing the collection. */
  noteMove({ from, to, sizes }: Move, follow: boolean): void {
    const rest = this.shown();
    rest.splice(to, 0, ...rest.splice(from, 1));
    const sections = this.binding.sections.map(({ title }, index) => ({
      title,
      entries: rest.splice(0, sizes[index]),
    }));
    this.adopt(sections, follow);
  }

  /** Returns whether the move stands. */
  userMoved(move: Move, allowed: boolean): boolean {
    const { binding, groupBy } = this;
    const entry = binding.at(move.from) as Entry;
    const origin = entry.section?.title;
    this.noteMove(move, true);

    const { model, section } = entry;
    const { models } = binding.collection;
    const regroups = section?.title !== origin;
    // A group that a function computes cannot be written back.
    if (!allowed || (regroups && typeof groupBy !== 'string') || !models.includes(model)) return false;
    const sibling = section?.entries.find((other) => other !== entry)?.model;
    const group = regroups
      ? { [groupBy as string]: sibling ? sibling.get(groupBy as string) : section?.title }
      : undefined;
    handled(this.editor.move(model, this.orderAfterMove(model), group));
    return true;
  }

  /** The whole collection in the order of the rows, drawn or not. Models that are filtered out stay where they are. */
  private orderAfterMove(moved: Model): Model[] {
    const {
      collection: { models },
      lineup,
      size,
    } = this.binding;
    const shown = this.shown()
      .map(({ model }) => model)
      .concat(lineup.models.slice(size));
    const present = new Set(models);
    const visible = shown.filter((model) => present.has(model));
    if (this.groupBy) {
      const slots = new Set(visible);
      let next = 0;
      return models.map((model) => (slots.has(model) ? visible[next++] : model));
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
}
