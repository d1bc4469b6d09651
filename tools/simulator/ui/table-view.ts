import type { Props } from '../native';
import { isDictionary } from '../realm';
import { promiseJobs, ROW_HEIGHT, ROWS_ON_SCREEN, RowsView, type Place } from './rows';
import { asList, View, viewOf } from './view';

export class TableRow extends View {}

export class TableSection extends View {
  rows: TableRow[] = [];

  toRow(value: unknown): TableRow {
    let row = viewOf(value);
    if (isDictionary(value)) row = new TableRow(this.device, 'Ti.UI.TableViewRow').init(value);
    if (!(row instanceof TableRow)) this.fail('expected a TableViewRow or a dictionary');
    if (row.parent && this.device.android) {
      const { props, children } = row;
      row = new TableRow(this.device, row.apiName).init(props);
      row.children = [...children];
    }
    row.parent = this;
    return row;
  }

  get $rows(): Props[] {
    return this.device.realm.adopt(this.rows.map((row) => row.proxy));
  }
  get $rowCount(): number {
    return this.rows.length;
  }

  override $add(value: unknown): void {
    if (!this.device.android && !(viewOf(value) instanceof TableRow))
      this.fail('add() takes one TableViewRow');
    const rows = asList(value).map((item) => this.toRow(item));
    this.rows.push(...rows);
    if (this.parent) this.device.rowsSent += rows.length;
  }

  override $remove(value: unknown): void {
    const index = this.rows.indexOf(viewOf(value) as TableRow);
    if (index >= 0) this.rows.splice(index, 1)[0].parent = undefined;
  }
}

export class TableView extends RowsView<TableSection> {
  sizeOf(section: TableSection): number {
    return section.rows.length;
  }
  rowAt(place: Place): TableRow {
    return this.sections[place.section].rows[place.row];
  }

  protected toSection(value: unknown): TableSection {
    const section = viewOf(value);
    return section instanceof TableSection ? section : this.fail('expected a TableViewSection');
  }

  get $data(): Props[] {
    return this.sectionProxies();
  }
  set $data(data: unknown) {
    this.$setData(data);
  }
  get $sections(): Props[] {
    return this.sectionProxies();
  }
  set $sections(data: unknown) {
    this.$setData(data);
  }

  $setData(data: unknown): void {
    this.spliceSections(0, this.sections.length, []);
    this.$appendRow(data);
  }

  $appendRow(rows: unknown): void {
    for (const value of asList(rows)) {
      if (viewOf(value) instanceof TableSection) {
        this.$appendSection(value);
        continue;
      }
      const headerTitle = (viewOf(value)?.props ?? (value as Props | null))?.header;
      if (!this.sections.length || headerTitle !== undefined) {
        const section = new TableSection(this.device, 'Ti.UI.TableViewSection');
        this.$appendSection(section.init(headerTitle === undefined ? {} : { headerTitle }).proxy);
      }
      const last = this.sections[this.sections.length - 1];
      last.rows.push(last.toRow(value));
      this.device.rowsSent++;
    }
  }

  /** Android gives rows their index only once the view exists, and ignores an index that it does not find. */
  private locate(index: number, onIos: 'throw' | 'warn'): Place | undefined {
    const place = this.placeOf(index);
    if (this.device.android) return this.realized ? place : undefined;
    if (!place && onIos === 'throw') this.fail(`no row found for index ${index}`);
    if (!place) this.device.log('warn', `No row found for index ${index}`);
    return place;
  }

  private spliceRow(place: Place | undefined, offset: number, remove: number, values: unknown[]): void {
    if (!place) return;
    const section = this.sections[place.section];
    const added = values.map((value) => section.toRow(value));
    for (const gone of section.rows.splice(place.row + offset, remove, ...added))
      if (!added.includes(gone)) gone.parent = undefined;
    this.device.rowsSent += added.length;
    this.changed();
  }

  $insertRowBefore(index: number, row: unknown): void {
    if (this.realized) this.spliceRow(this.locate(index, 'throw'), 0, 0, [row]);
  }

  $insertRowAfter(index: number, row: unknown): void {
    if (this.realized) this.spliceRow(this.locate(index, 'throw'), 1, 0, [row]);
  }

  $updateRow(index: number, row: unknown): void {
    this.spliceRow(this.locate(index, 'throw'), 0, 1, [row]);
  }

  $deleteRow(target: unknown): void {
    const index =
      typeof target === 'number'
        ? target
        : this.sections.flatMap((section) => section.rows).indexOf(viewOf(target) as TableRow);
    this.spliceRow(this.locate(index, 'warn'), 0, 1, []);
  }

  private atSection(index: number, offset: number, remove: number, values: unknown[]): void {
    if (this.sections[index]) this.spliceSections(index + offset, remove, values);
    else if (!this.device.android) this.fail(`no section found for index ${index}`);
  }

  $appendSection(sections: unknown): void {
    this.spliceSections(this.sections.length, 0, asList(sections));
  }
  $insertSectionBefore(index: number, section: unknown): void {
    this.atSection(index, 0, 0, [section]);
  }
  $insertSectionAfter(index: number, section: unknown): void {
    this.atSection(index, 1, 0, [section]);
  }
  $updateSection(index: number, section: unknown): void {
    this.atSection(index, 0, 1, [section]);
  }
  $deleteSection(index: number): void {
    this.atSection(index, 0, 1, []);
  }
  $scrollToIndex(index: number): void {
    this.scrollTo(index, false);
  }
  $scrollToTop(): void {
    this.scrollTo(0, false);
  }
  $selectRow(index: number): void {
    this.props.selectedIndex = index;
  }
  $deselectRow(): void {
    delete this.props.selectedIndex;
  }

  protected scrolled(byUser: boolean): void {
    if (!byUser && !this.device.android) return;
    const { rowCount } = this;
    const geometry = {
      contentOffset: { x: 0, y: this.firstVisible * ROW_HEIGHT },
      size: { width: 390, height: ROWS_ON_SCREEN * ROW_HEIGHT },
      contentSize: { width: 390, height: rowCount * ROW_HEIGHT },
    };
    const items = {
      firstVisibleItem: this.placeOf(this.firstVisible)?.row ?? 0,
      visibleItemCount: Math.max(0, Math.min(rowCount, ROWS_ON_SCREEN) - 1),
      totalItemCount: rowCount,
    };
    this.emit('scroll', this.device.android ? { ...geometry, ...items } : geometry);
    this.emit('scrollend', geometry);
  }

  rowEvent(place: Place): Props {
    const row = this.rowAt(place);
    return {
      index: this.indexOf(place),
      row: row.proxy,
      rowData: this.device.android ? row.$toJSON() : row.proxy,
      section: this.sections[place.section].proxy,
      searchMode: this.searchTerm() !== '',
    };
  }

  /** Whether a tap on a row sends `click`. */
  selectable(): boolean {
    const { editing, moving, allowsSelectionDuringEditing } = this.props;
    return this.device.android || !(editing || moving) || allowsSelectionDuringEditing === true;
  }

  canDelete(place: Place): boolean {
    const { editing, moving, editable } = this.props;
    const own = this.rowAt(place).props.editable;
    if (this.device.android) return Boolean((editing || moving) && (own ?? editable));
    return !this.searchTerm() && Boolean(own ?? (editing || editable));
  }

  canMove(place: Place): boolean {
    const { editing, moving, moveable } = this.props;
    const own = this.rowAt(place).props.moveable;
    if (this.device.android) return Boolean((editing || moving) && (own ?? moveable));
    return !this.searchTerm() && Boolean((editing || moving) && (own ?? (moving || moveable)));
  }

  async deleteByUser(place: Place): Promise<void> {
    const row = this.rowAt(place);
    this.emit('delete', this.rowEvent(place));
    await promiseJobs();
    if (this.device.android) return row.parent?.$remove(row.proxy);
    // iOS removes whatever is at that position by now.
    if (!this.sections[place.section]?.rows[place.row]) {
      return this.device.crash(new Error('Native crash: the table changed during its "delete" event'));
    }
    this.spliceRow(place, 0, 1, []);
    if (!this.sections[place.section].rows.length) this.spliceSections(place.section, 1, []);
  }

  moveByUser(from: Place, to: Place): void {
    const origin = {
      fromIndex: this.device.either(this.indexOf(from), from.row),
      fromSection: this.sections[from.section].proxy,
    };
    const [row] = this.sections[from.section].rows.splice(from.row, 1);
    this.sections[to.section].rows.splice(to.row, 0, row);
    row.parent = this.sections[to.section];
    this.emit('move', {
      ...this.rowEvent(to),
      ...(this.device.android ? {} : { ...origin, fromRow: row.proxy }),
    });
  }
}
