import type { Props } from '../native';
import { isDictionary } from '../realm';
import { promiseJobs, ROWS_ON_SCREEN, RowsView, type Place } from './rows';
import { asList, View, viewOf } from './view';

export type Item = Props & { template?: unknown; properties?: Props };

export interface Template {
  type?: string;
  bindId?: string;
  properties?: Props;
  events?: Props;
  childTemplates?: Template[];
}

interface Marker {
  sectionIndex: number;
  itemIndex: number;
}

export class ListSection extends View {
  items: Item[] = [];

  private splice(index: number, count: number, items: unknown): void {
    const { device } = this;
    if (!device.android && !Array.isArray(items)) this.fail('items must be an array');
    if (index < 0 || index + count > this.items.length) {
      if (device.android) this.fail(`index ${index} with count ${count} is out of range`);
      device.log('warn', 'ListView: item index is out of range');
      if (index < 0 || index > this.items.length) return;
    }
    const added = asList(items).map((item) =>
      isDictionary(item) ? device.realm.adopt(item) : this.fail('an item must be a dictionary'),
    );
    if (added.length === count && index + count <= this.items.length)
      added.forEach((item, offset) => (this.items[index + offset] = item));
    else this.items = this.items.slice(0, index).concat(added, this.items.slice(index + count));
    if (this.parent instanceof ListView) {
      device.rowsSent += added.length;
      this.parent.changed(Math.max(count, added.length));
    }
  }

  get $items(): Item[] {
    return this.device.realm.adopt(this.items);
  }
  set $items(items: unknown) {
    this.$setItems(items);
  }
  get $itemCount(): number {
    return this.items.length;
  }
  $getItemAt(index: number): Item | null {
    return this.device.realm.adopt(this.items[index] ?? null);
  }
  $setItems(items: unknown): void {
    this.splice(0, this.items.length, items);
  }
  $appendItems(items: unknown): void {
    this.splice(this.items.length, 0, items);
  }
  $insertItemsAt(index: number, items: unknown): void {
    this.splice(index, 0, items);
  }
  $replaceItemsAt(index: number, count: number, items: unknown): void {
    this.splice(index, count, items);
  }
  $deleteItemsAt(index: number, count: number): void {
    this.splice(index, count, []);
  }
  $updateItemAt(index: number, item: unknown): void {
    this.splice(index, 1, [item]);
  }
}

export class ListView extends RowsView<ListSection> {
  templates: Record<string, Template> = {};
  private markers: Marker[] = [];

  /** Takes the templates, which only count at creation. Android marks the app's own template objects. */
  create(props: Props | undefined): this {
    const given = (props?.templates ?? {}) as Record<string, Template>;
    this.templates = this.device.realm.adopt(given);
    const mark = (template: Template): void => {
      Object.assign(template, { tiProxy: new View(this.device, template.type ?? 'Ti.UI.ListItem').proxy });
      template.childTemplates?.filter(Boolean).forEach(mark);
    };
    if (this.device.android) Object.values(given).forEach(mark);
    return this.init(props);
  }

  sizeOf(section: ListSection): number {
    return section.items.length;
  }
  itemAt(place: Place): Item {
    return this.sections[place.section].items[place.row];
  }

  protected toSection(value: unknown): ListSection {
    const section = viewOf(value);
    return section instanceof ListSection ? section : this.fail('expected a ListSection');
  }

  get $sections(): Props[] {
    return this.sectionProxies();
  }
  set $sections(sections: unknown) {
    this.spliceSections(0, this.sections.length, asList(sections));
  }

  private atSection(index: number, remove: number, sections: unknown): void {
    if (index >= 0 && index + remove <= this.sections.length)
      this.spliceSections(index, remove, asList(sections));
    else if (this.device.android) this.fail(`section index ${index} is out of range`);
    else this.device.log('warn', 'ListView: section index is out of range');
  }

  $appendSection(sections: unknown): void {
    this.atSection(this.sections.length, 0, sections);
  }
  /** Android needs a section at the index, and puts each new one there, so that an array ends up reversed. */
  $insertSectionAt(index: number, sections: unknown): void {
    const { android } = this.device;
    if (android && !this.sections[index]) this.fail(`section index ${index} is out of range`);
    this.atSection(index, 0, android ? asList(sections).reverse() : sections);
  }
  $replaceSectionAt(index: number, section: unknown): void {
    this.atSection(index, 1, section);
  }
  $deleteSectionAt(index: number): void {
    this.atSection(index, 1, []);
  }
  $scrollToItem(section: number, row: number): void {
    this.scrollTo(this.indexOf({ section, row }), false);
  }

  override lacks(method: string): boolean {
    return method === 'deselectItem' && this.device.android;
  }

  /** No gesture selects several items. */
  get $selectedItems(): Props[] {
    return this.device.realm.adopt([]);
  }

  $deselectItem(): void {
    delete this.props.selectedItem;
  }

  $setMarker(marker: Marker): void {
    if (!this.firesAtOnce(marker)) this.markers = [{ ...marker }];
  }

  $addMarker(marker: Marker): void {
    if (!this.firesAtOnce(marker)) this.markers.push({ ...marker });
  }

  private isShown({ sectionIndex: section, itemIndex: row }: Marker): boolean {
    return Boolean(this.sections[section]?.items[row]) && this.isOnScreen({ section, row });
  }

  /** On iOS a marker on a visible item fires inside the call, and the earlier markers stay. */
  private firesAtOnce(marker: Marker): boolean {
    const fires = !this.device.android && this.isShown(marker);
    if (fires) this.emit('marker', { ...marker });
    return fires;
  }

  /** A marker fires only when its very item is on the screen. */
  protected rowsShown(): void {
    this.fireMarkers((marker) => this.isShown(marker));
  }

  private fireMarkers(isReached: (marker: Marker) => boolean): void {
    const reached = this.markers.filter(isReached);
    this.markers = this.markers.filter((marker) => !reached.includes(marker));
    for (const marker of reached) this.emit('marker', { ...marker });
  }

  /** A finger brings every item on the way onto the screen. */
  override scrollTo(index: number, byUser: boolean): void {
    const [from, to] = [this.firstVisible, Math.min(index, this.rowCount)];
    if (byUser) {
      this.fireMarkers(({ sectionIndex: section, itemIndex: row }) => {
        const at = this.sections[section]?.items[row] ? this.indexOf({ section, row }) : NaN;
        return at >= Math.min(from, to) && at < Math.max(from, to);
      });
    }
    super.scrollTo(index, byUser);
  }

  protected scrolled(): void {
    const first = this.placeOf(this.firstVisible);
    this.emit('scrollend', {
      firstVisibleSectionIndex: first?.section ?? -1,
      firstVisibleItemIndex: first?.row ?? -1,
      visibleItemCount: Math.min(this.rowCount, ROWS_ON_SCREEN),
    });
  }

  itemEvent(place: Place): Props {
    const itemId = this.itemAt(place).properties?.itemId;
    return {
      section: this.sections[place.section].proxy,
      sectionIndex: place.section,
      itemIndex: place.row,
      itemId: this.device.android && itemId !== undefined ? String(itemId) : itemId,
    };
  }

  canDelete(place: Place): boolean {
    return Boolean(this.itemAt(place).properties?.canEdit && (this.props.editing || !this.device.android));
  }

  canMove(place: Place): boolean {
    return Boolean(this.itemAt(place).properties?.canMove && this.props.editing);
  }

  async deleteByUser(place: Place): Promise<void> {
    const [event, item, section] = [this.itemEvent(place), this.itemAt(place), this.sections[place.section]];
    if (this.device.android) {
      this.emit('delete', event);
      await promiseJobs();
    }
    section.items = section.items.filter((other) => other !== item);
    if (!this.device.android) this.emit('delete', event);
  }

  moveByUser(from: Place, to: Place): void {
    const event = this.itemEvent(from);
    this.sections[to.section].items.splice(
      to.row,
      0,
      ...this.sections[from.section].items.splice(from.row, 1),
    );
    this.emit('move', { ...event, targetSectionIndex: to.section, targetItemIndex: to.row });
  }
}
