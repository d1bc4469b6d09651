import { handled } from '../../../lib/backbone/runtime';
import type { Model } from '../../../lib/backbone/types';
import {
  ANDROID,
  checkRow,
  EditableWidget,
  isLaidOut,
  offer,
  selectedLook,
  syncNoteOf,
  text,
  titleOf,
  type Binding,
  type Controller,
  type Editor,
  type Entry,
  type ModeOptions,
  type Palette,
  type Props,
  type Scope,
  type Surface,
} from '../../../lib/widget';
import { BoundTableRows } from './bound-rows';
import type { MoveEvent, RowEvent, ScrollEvent, TouchEvent } from './native-events';
import { nativeFlags } from './native-flags';
import { findMove, renumber, rowsBySection, sectionsOf, type NativeRow, type Table } from './native-rows';
import type { TableBindOptions } from './options';
import { PlainRows } from './plain-rows';
import { edgeRelayout } from './relayout';
import { Renamer } from './renamer';
import { RowDresser } from './row-dresser';
import type { TableRows } from './rows';
import { isNearEnd } from './scrolling';
import { tableSurface } from './surface';

const SHARED_FIELDS = ['x', 'y', 'direction', 'detail', 'contentOffset', 'size', 'contentSize'];
/** Android's own search keeps every row that lacks the attribute it filters by. */
const NO_ATTRIBUTE = 'nitinolSearchesItself';

/** Turns the user's gestures into edits and events. */
export class EditableTable extends EditableWidget<TableBindOptions, BoundTableRows> {
  protected readonly name = 'nitinol.table';
  readonly renamer: Renamer;
  readonly dresser: RowDresser;
  private readonly applyFlags: () => void;
  private readonly plain: PlainRows;
  private readonly native: Surface;
  private readonly relayout: () => void;
  /** The bar that searches the app's own rows, and the bar that is the table's `search` now. */
  private nativeBar?: Titanium.UI.SearchBar;
  private placedBar: Titanium.UI.SearchBar | null = null;
  private stopHearingLongPress?: () => void;
  /** The native rows before a drag. */
  private order: NativeRow[] = [];
  private orderDue = false;

  constructor(
    controller: Controller,
    readonly table: Table,
  ) {
    super(controller, table, false);
    const { scope } = this;
    this.applyFlags = nativeFlags(table, this.modes);
    this.dresser = new RowDresser(table, this.modes, this.painter.palette, () => selectedLook(controller));
    this.plain = new PlainRows(table, this.dresser);
    this.native = tableSurface(table, (entry) => this.binding?.take(entry) as Props);
    this.relayout = edgeRelayout(table, scope);
    // A footer that is there from the start is laid out with the table.
    if (!ANDROID) this.footer.show();
    this.renamer = new Renamer(
      controller,
      (model) => this.binding?.redraw(model),
      (model, value) => handled(this.saveName(model, value)),
    );
    scope.onClose(() => this.renamer.close(false));
    // On Android a layout also follows a change that the app made on the view itself.
    scope.listen(table, 'postlayout', () => {
      this.dresser.permitGestures();
      this.revealRenamer();
    });
    scope.listen(table, 'click', (event: TouchEvent) => this.onClick(event));
    scope.listen(table, 'delete', (event: RowEvent) => this.onDelete(event));
    scope.listen(table, 'move', (event: MoveEvent) => this.onMove(event));
    scope.listen(table, 'scroll', (event: ScrollEvent) => {
      if (this.loading.wantsMore && isNearEnd(table, event)) this.loading.nearEnd();
    });
  }

  get rows(): TableRows {
    return this.bound ?? this.plain;
  }

  protected ownEvents(): string[] {
    return ['click', 'longpress', 'delete', 'move', 'select', 'rename'];
  }

  /** Only what both platforms send. */
  protected payloadOf(event: TouchEvent): Props {
    const shared = Object.fromEntries(
      SHARED_FIELDS.map((name) => [name, (event as Props)[name]]).filter(([, value]) => value !== undefined),
    );
    if (!event.row) return shared;
    const { index, row, section } = event;
    return {
      ...shared,
      index,
      row,
      rowData: row,
      section,
      searchMode: Boolean(event.searchMode || this.searcher.query),
      view: event.source,
      model: this.binding?.at(index)?.model,
    };
  }

  protected surface(): Surface {
    return this.native;
  }

  protected createBoundRows(binding: Binding, editor: Editor): BoundTableRows {
    return new BoundTableRows(binding, editor, this.settings.groupBy, () => sectionsOf(this.table).length);
  }

  protected override afterBind(binding: Binding, scope: Scope): void {
    // First, because saving the name needs the editor.
    scope.onClose(() => this.renamer.close(true));
    super.afterBind(binding, scope);
    this.listenForLongPress();
  }

  protected render(entry: Entry): Props {
    if (entry === this.renamer.entry) return this.renamer.createRow(this.painter.palette);
    const { model } = entry;
    const made: Props = this.settings.row
      ? checkRow(this.settings.row(model))
      : { title: [titleOf(model), syncNoteOf(model)].filter(Boolean).join(' · ') };
    const row: Props = made.__iamalloy ? made.getViewEx({ recurse: true }) : made;
    return this.dresser.dress(row, this.selection.has(entry));
  }

  protected afterPaint(palette: Palette): void {
    this.dresser.repaint(palette, !this.binding);
  }

  protected override afterEdgeChange(): void {
    this.relayout();
  }

  /**
   * The app's own rows are searched by the table's native bar, by `filterAttribute`. The widget's bar goes in the
   * header on iOS. On Android it is the table's `search`, because a header there is rebuilt and loses the keyboard.
   */
  protected placeSearchBar(): void {
    const own = this.binding && this.searcher.ownBar();
    const isNative = !this.binding && (this.settings.searchable || this.searcher.bar);
    if (isNative) this.nativeBar ??= Ti.UI.createSearchBar({ hintText: text('search') });
    const bar = (isNative ? this.nativeBar : ANDROID && own) || null;
    // On iOS each assignment clears the header, even one of null.
    if (bar !== this.placedBar) {
      if (ANDROID)
        this.table.filterAttribute = own ? NO_ATTRIBUTE : (this.controller.args.filterAttribute ?? 'title');
      (this.table as { search: unknown }).search = this.placedBar = bar;
      if (own && !ANDROID) this.header.restore();
    }
    if (own && !ANDROID) this.header.show(own);
  }

  protected searchUnbound(): void {
    throw new Error('nitinol.table: search() needs a collection; call setCollection first');
  }

  protected afterUpdate(): void {
    this.afterRowsChange();
  }

  protected override afterEdit(): void {
    this.afterRowsChange();
  }

  afterRowsChange(): void {
    this.dresser.permitGestures();
    this.revealRenamer();
    this.noteOrder();
  }

  private revealRenamer(): void {
    const { renamer, table } = this;
    const index = renamer.entry && renamer.isHidden ? this.rows.indexOf(renamer.entry) : -1;
    if (index < 0 || !isLaidOut(table)) return;
    renamer.isHidden = false;
    table.scrollToIndex(index, { animated: false });
  }

  private noteOrder(): void {
    if (!this.modes.canMove || this.orderDue) return;
    this.orderDue = true;
    this.scope.later(() => {
      this.orderDue = false;
      this.order = rowsBySection(this.table).flat();
    });
  }

  setModes(changes: ModeOptions): void {
    this.modes.set(changes);
    // The rows first, because the table draws them again for its own flags.
    this.afterRowsChange();
    this.applyFlags();
    if (!this.modes.editing) this.renamer.close(true);
    this.listenForLongPress();
  }

  protected override onListen(event: string): void {
    super.onListen(event);
    if (event === 'longpress') this.listenForLongPress();
  }

  /** Only while it is needed, because on iOS the recogniser of a long press may cancel a drag. */
  private listenForLongPress(): void {
    if (this.offersDelete || (this.events.has('longpress') && (ANDROID || !this.modes.canMove))) {
      this.stopHearingLongPress ??= this.scope.listen(this.table, 'longpress', (event: TouchEvent) =>
        handled(this.onLongPress(event)),
      );
    } else {
      this.stopHearingLongPress?.();
      this.stopHearingLongPress = undefined;
    }
  }

  /** A native search does not say what it hides, so only a row that is sure to match counts as visible. */
  protected visiblePlainRows(): unknown[] {
    const query = this.nativeBar?.value;
    if (!query) return this.plain.handles();
    const { filterAttribute = 'title', filterCaseInsensitive, filterAnchored } = this.controller.args;
    const fold = (value: string): string => (filterCaseInsensitive === false ? value : value.toLowerCase());
    return this.plain.handles().filter((row) => {
      const at = fold(String((row as Props)[filterAttribute] ?? '')).indexOf(fold(query));
      return filterAnchored ? at === 0 : at >= 0;
    });
  }

  async saveName(model: Model, value: string): Promise<void> {
    const attribute = this.settings.renameAttribute ?? 'title';
    const previous: unknown = model.get(attribute);
    if (value === previous) return;
    const saving = this.editor.update('rename', model, { [attribute]: value });
    this.events.emit('rename', { model, value, previous });
    await saving;
  }

  private onClick(event: TouchEvent): void {
    if (!event.row) return;
    const handle = this.rows.at(event.index);
    const { renameAttribute } = this.settings;
    if (!handle || handle === this.renamer.entry) return;
    if (this.selection.isOn) this.selection.toggle(handle);
    else if (this.bound && renameAttribute && this.modes.editing && event.row.editable !== false) {
      this.renamer.open(handle as Entry, (handle as Entry).model.get(renameAttribute));
    } else this.events.emit('click', this.payloadOf(event));
  }

  private async onLongPress(event: TouchEvent): Promise<void> {
    const handle =
      this.offersDelete && event.row && event.row.editable !== false && this.rows.at(event.index);
    this.events.emit('longpress', this.payloadOf(event));
    if (handle && (await offer(event.row?.title, [text('delete')], true, this.scope)) === 0)
      await this.deleter.delete([handle], false);
  }

  private onDelete(event: RowEvent): void {
    const [payload, handle] = [this.payloadOf(event), this.rows.at(event.index)];
    const afterRemoval = this.rows.userDeletes(event);
    const settle = (keep: boolean): void => {
      renumber(this.table);
      afterRemoval(keep);
    };
    this.deleter.afterSwipe({ handle, payload, settle });
  }

  deletable(handles: unknown[]): Map<unknown, Props> {
    const { rows, table } = this;
    // Only its row can tell whether a model may be deleted.
    this.binding?.reach(rows.indexOf(handles[handles.length - 1]));
    const sections = sectionsOf(table);
    const places = rowsBySection(table).flatMap((list, section) =>
      list.map((row) => ({ row, section: sections[section] })),
    );
    const wanted = new Set(handles);
    const payloads = new Map<unknown, Props>();
    rows.handles().forEach((handle, index) => {
      if (wanted.has(handle) && places[index]?.row.editable !== false)
        payloads.set(handle, this.payloadOf({ index, ...places[index], source: table }));
    });
    return payloads;
  }

  private onMove(event: MoveEvent): void {
    const sections = rowsBySection(this.table);
    const after = sections.flat();
    const found =
      findMove(this.order, after, event.row) ??
      (event.fromIndex === undefined ? undefined : { from: event.fromIndex, to: event.index });
    this.order = after;
    // Nothing says where the row came from, so the rows go back to what the collection says.
    if (!found) return this.bound?.resend();
    const sizes = sections.map((rows) => rows.length);
    const stands = this.rows.userMoved({ ...found, sizes }, this.modes.canMove);
    const payload = this.payloadOf({ ...event, index: found.to, row: after[found.to] });
    if (stands) this.events.emit('move', { ...payload, fromIndex: found.from, toIndex: found.to });
    this.afterRowsChange();
  }
}
