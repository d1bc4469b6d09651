import { MOST_CALLS, same, type Place, type Props, type Rows } from '../../../lib/widget';
import { withProperties } from './item-dresser';

/** One of the app's own items. */
export interface PlainItem extends Place {
  key: number;
  /** Without what the widget has added. */
  item: Props;
}

/** Items are copied on their way to the view and back, so each carries this note. */
interface Note {
  key: number;
  added: Props;
  /** The app's own values for what was added. */
  hidden: Props;
}

const noteOf = (item: Props): Note | undefined => item.nitinol;

/** The item as the app gave it, or has changed it since. */
export function undress(native: Props): Props {
  const note = noteOf(native);
  if (!note) return native;
  const { nitinol: _note, ...item } = native;
  const properties = { ...item.properties };
  for (const name of Object.keys(note.added)) {
    if (!same(properties[name], note.added[name])) continue;
    if (name in note.hidden) properties[name] = note.hidden[name];
    else delete properties[name];
  }
  return { ...item, properties };
}

/** Items that the app sets itself. They are left alone until the app uses the widget's editing. */
export class PlainItems implements Rows<PlainItem> {
  /** By section, as last read. */
  private known: PlainItem[][] = [];
  private lastKey = 0;

  constructor(
    private readonly list: Titanium.UI.ListView,
    private readonly extrasFor: (row: PlainItem) => Props,
  ) {}

  get sizes(): number[] {
    return this.known.map((rows) => rows.length);
  }

  /** Reads the view, and sends the items again that lack a note or what the modes and the selection add. */
  sync(): void {
    const unclaimed = new Map(this.known.flat().map((row) => [row.key, row]));
    this.known = Array.from(this.list.sections, (section, sectionIndex) => {
      const natives: Props[] = Array.from(section.items);
      const rows = natives.map((native, itemIndex) => {
        const row = unclaimed.get(noteOf(native)?.key ?? 0) ?? { key: ++this.lastKey };
        unclaimed.delete(row.key);
        return Object.assign(row, { item: undress(native), sectionIndex, itemIndex });
      });
      const dressed = rows.map((row) => this.dress(row));
      const changed = rows.filter(
        ({ itemIndex }) => !same(noteOf(dressed[itemIndex]), noteOf(natives[itemIndex])),
      );
      if (changed.length > MOST_CALLS) section.replaceItemsAt(0, dressed.length, dressed);
      else for (const { itemIndex } of changed) section.updateItemAt(itemIndex, dressed[itemIndex]);
      return rows;
    });
  }

  private dress(row: PlainItem): Props {
    const { key, item } = row;
    const added = this.extrasFor(row);
    const hidden = Object.fromEntries(
      Object.entries(item.properties ?? {}).filter(([name, value]) => name in added && value != null),
    );
    return { ...withProperties(item, added), nitinol: { key, added, hidden } };
  }

  /** Dresses items that are about to be sent, so that each is sent once. `sync` must follow. */
  prepare(items: Props[]): Props[] {
    const rows = items.map((item) => ({
      key: ++this.lastKey,
      item: undress(item),
      sectionIndex: -1,
      itemIndex: -1,
    }));
    this.known.push(rows);
    return rows.map((row) => this.dress(row));
  }

  handles(): PlainItem[] {
    this.sync();
    return this.known.flat();
  }

  at({ sectionIndex, itemIndex }: Place): PlainItem | undefined {
    this.sync();
    return this.known[sectionIndex]?.[itemIndex];
  }

  subjectOf({ item }: PlainItem): Props {
    return item;
  }

  setChecked(): void {
    this.sync();
  }

  /** The item of a native `delete` event, which iOS has removed already. It changes nothing in the view. */
  swiped({ sectionIndex, itemIndex }: Place, isGone: boolean): PlainItem | undefined {
    const keys = Array.from(this.list.sections[sectionIndex]?.items ?? [], (item) => noteOf(item)?.key);
    const rows = this.known[sectionIndex] ?? [];
    const left = new Set(keys);
    return rows.find(({ key }) => (isGone ? !left.has(key) : key === keys[itemIndex]));
  }

  /** Returns what puts a swiped item back. With `pruneSectionsOnEdit`, iOS removes an emptied section too. */
  restorer(row: PlainItem, section: Titanium.UI.ListSection, { sectionIndex, itemIndex }: Place): () => void {
    return () => {
      const sections = Array.from(this.list.sections);
      if (!sections.includes(section)) {
        sections.splice(sectionIndex, 0, section);
        this.list.sections = sections;
      }
      section.insertItemsAt(itemIndex, [this.dress(row)]);
    };
  }

  remove(rows: PlainItem[]): void {
    const doomed = new Set(rows);
    const { sections } = this.list;
    this.known.forEach((all, index) => {
      const going = all.filter((row) => doomed.has(row));
      if (going.length <= MOST_CALLS)
        return going.reverse().forEach(({ itemIndex }) => sections[index].deleteItemsAt(itemIndex, 1));
      const staying = all.filter((row) => !doomed.has(row)).map((row) => this.dress(row));
      sections[index].replaceItemsAt(0, all.length, staying);
    });
  }
}
