import { nextTick } from 'node:process';
import type { Props } from '../native';
import { View, viewOf } from './view';

/** There is no layout: a screen holds this many rows, each this high. */
export const ROWS_ON_SCREEN = 10;
export const ROW_HEIGHT = 60;

export interface Place {
  section: number;
  row: number;
}

/** On a phone, promise jobs run as soon as a listener returns, before the native code goes on. */
export async function promiseJobs(): Promise<void> {
  await Promise.resolve();
  await new Promise((resolve) => nextTick(resolve));
}

/** What TableView and ListView share: sections of rows that scroll, and the gestures on them. */
export abstract class RowsView<Section extends View = View> extends View {
  sections: Section[] = [];
  firstVisible = 0;

  abstract sizeOf(section: Section): number;
  protected abstract toSection(value: unknown): Section;
  protected abstract scrolled(byUser: boolean): void;
  /** Each is false if the platform would not let the user do it now. */
  abstract canDelete(place: Place): boolean;
  abstract canMove(place: Place): boolean;
  abstract deleteByUser(place: Place): Promise<void>;
  abstract moveByUser(from: Place, to: Place): void;

  get rowCount(): number {
    return this.sections.reduce((sum, section) => sum + this.sizeOf(section), 0);
  }

  placeOf(index: number): Place | undefined {
    let row = index;
    for (const [section, content] of this.sections.entries()) {
      if (row >= 0 && row < this.sizeOf(content)) return { section, row };
      row -= this.sizeOf(content);
    }
    return undefined;
  }

  indexOf({ section, row }: Place): number {
    return this.sections.slice(0, section).reduce((sum, content) => sum + this.sizeOf(content), row);
  }

  /** The text that the native search matches, in lower case. */
  searchTerm(): string {
    const bar = viewOf(this.props.search ?? this.props.searchView);
    return String(this.props.searchText ?? bar?.props.value ?? '').toLowerCase();
  }

  scrollTo(index: number, byUser: boolean): void {
    this.firstVisible = Math.max(0, Math.min(index, this.rowCount - ROWS_ON_SCREEN));
    this.scrolled(byUser);
  }

  protected spliceSections(index: number, remove: number, values: unknown[]): void {
    const added = values.map((value) => this.hold(this.toSection(value)));
    for (const section of added) this.device.rowsSent += this.sizeOf(section);
    for (const gone of this.sections.splice(index, remove, ...added))
      if (!added.includes(gone)) gone.parent = undefined;
    this.changed();
  }

  changed(): void {
    this.firstVisible = Math.max(0, Math.min(this.firstVisible, this.rowCount - ROWS_ON_SCREEN));
  }

  protected sectionProxies(): Props[] {
    return this.device.realm.adopt(this.sections.map((section) => section.proxy));
  }

  get $sectionCount(): number {
    return this.sections.length;
  }
}
