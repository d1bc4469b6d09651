import type { Model } from '../backbone/types';

/** How many rows a lazy widget shows at first, and adds each time that the user nears the end. */
const LAZY_ROWS = 80;

/** The models that a widget stands for, in the order of its rows, and how many of them it shows so far. */
export class Lineup {
  models: Model[] = [];
  /** Each section's title and size, if the models are grouped. */
  private groups?: [string, number][];
  private limit = Infinity;

  constructor(private readonly isLazy: boolean) {
    this.rewind();
  }

  get hasUnshown(): boolean {
    return this.models.length > this.limit;
  }

  /** Back to the first rows, as for a new search. */
  rewind(): void {
    if (this.isLazy) this.limit = LAZY_ROWS;
  }

  /** Shows the row at an index, by default the next unshown one, and some after it. Returns whether that is more. */
  reach(index = this.limit): boolean {
    const grows = this.hasUnshown && index >= this.limit;
    if (grows) this.limit = index + LAZY_ROWS;
    return grows;
  }

  /** The size of each section, shown or not. */
  get sizes(): number[] {
    return this.groups?.map(([, size]) => size) ?? [this.models.length];
  }

  /** Each group comes where its first model is. Returns the sections that are to be shown. */
  arrange(
    models: Model[],
    titleOf?: (model: Model) => string,
  ): [title: string | undefined, models: Model[]][] {
    const groups = new Map<string, Model[]>();
    for (const model of titleOf ? models : []) {
      const title = (titleOf as (model: Model) => string)(model);
      if (!groups.get(title)?.push(model)) groups.set(title, [model]);
    }
    this.groups = titleOf && [...groups].map(([title, members]) => [title, members.length]);
    this.models = titleOf ? [...groups.values()].flat() : models.slice();
    let room = this.limit;
    const all: [string | undefined, Model[]][] = titleOf ? [...groups] : [[undefined, this.models]];
    return all.flatMap(([title, members]) => {
      const shown = members.length > room ? members.slice(0, room) : members;
      room -= shown.length;
      return shown.length ? [[title, shown]] : [];
    });
  }
}
