import { handled } from '../../../lib/backbone/runtime';
import type { Model } from '../../../lib/backbone/types';
import {
  ANDROID,
  checkRow,
  isLaidOut,
  RowsWidget,
  styled,
  syncNoteOf,
  text,
  titleOf,
  type Binding,
  type Controller,
  type Entry,
  type Palette,
  type Props,
  type Scope,
  type Surface,
} from '../../../lib/widget';
import { BoundRows } from './bound-rows';
import { confirmDelete, offerDelete } from './dialogs';
import { Editor } from './editor';
import { Modes } from './modes';
import { findMove, renumber, rowsBySection, sectionsOf, type NativeRow, type Table } from './native-rows';
import type { TableBindOptions } from './options';
import { PlainRows } from './plain-rows';
import { edgeRelayout } from './relayout';
import { Renamer } from './renamer';
import { RowDresser } from './row-dresser';
import type { Rows } from './rows';
import { isNearEnd } from './scrolling';
import { tableSurface } from './surface';

const SHARED_FIELDS = ['x', 'y', 'direction', 'detail', 'contentOffset', 'size', 'contentSize'];
/** Android's own search keeps every row that lacks the attribute it filters by. */
const NO_ATTRIBUTE = 'nitinolSearchesItself';
const SELECTED_TINT = '#334285f4';

/** Turns the user's gestures into edits and events. */
export class EditableTable extends RowsWidget<TableBindOptions> {
  readonly modes: Modes;
  readonly renamer: Renamer;
  readonly dresser: RowDresser;
  /** The checked rows, while selecting. */
  selection?: Set<unknown>;
  private bound?: BoundRows;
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
    this.modes = new Modes(table);
    this.dresser = new RowDresser(table, this.modes, this.painter.palette, () =>
      styled(controller, 'nitinolSelected', { backgroundColor: SELECTED_TINT }),
    );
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
    scope.listen(table, 'click', (event: Props) => this.onClick(event));
    scope.listen(table, 'delete', (event: Props) => this.onDelete(event));
    scope.listen(table, 'move', (event: Props) => this.onMove(event));
    scope.listen(table, 'scroll', (event: Props) => {
      if (this.loading.wantsMore && isNearEnd(table, event)) this.loading.nearEnd();
    });
  }

  get rows(): Rows {
    return this.bound ?? this.plain;
  }

  get editor(): Editor {
    if (!this.bound) throw new Error('nitinol.table: this needs a collection; call setCollection first');
    return this.bound.editor;
  }

  protected ownEvents(): string[] {
    return ['click', 'longpress', 'delete', 'move', 'select', 'rename'];
  }

  /** Only what both platforms send. */
  protected payloadOf(event: Props): Props {
    const { index, row, section } = event;
    const shared = Object.fromEntries(
      SHARED_FIELDS.filter((name) => event[name] !== undefined).map((name) => [name, event[name]]),
    );
    if (!row) return shared;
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

  protected override afterBind(binding: Binding, scope: Scope): void {
    const editor = new Editor(binding.collection, this.settings, scope, (error, action, model) =>
      this.events.emit('error', { error, action, model }),
    );
    binding.beforeFlush = () => editor.sortIfDue();
    this.bound = new BoundRows(this.table, binding, editor, this.settings.groupBy);
    this.selection?.clear();
    this.listenForLongPress();
    scope.onClose(() => {
      this.renamer.close(true);
      this.bound = undefined;
    });
  }

  protected render(entry: Entry): Props {
    if (entry === this.renamer.entry) return this.renamer.createRow(this.painter.palette);
    const { model } = entry;
    const made: Props = this.settings.row
      ? checkRow(this.settings.row(model))
      : { title: [titleOf(model), syncNoteOf(model)].filter(Boolean).join(' · ') };
    const row: Props = made.__iamalloy ? made.getViewEx({ recurse: true }) : made;
    return this.dresser.dress(row, Boolean(this.selection?.has(entry)));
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
        this.view.filterAttribute = own ? NO_ATTRIBUTE : (this.controller.args.filterAttribute ?? 'title');
      this.view.search = this.placedBar = bar;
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

  /** Call after any change to the native rows. */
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

  setModes(changes: Props): void {
    this.modes.set(changes);
    // The rows first, because the table draws them again for its own flags.
    this.afterRowsChange();
    this.modes.applyToTable();
    if (!this.modes.editing) this.renamer.close(true);
    this.listenForLongPress();
  }

  protected override onListen(event: string): void {
    super.onListen(event);
    if (event === 'longpress') this.listenForLongPress();
  }

  /** While rows can move, a long press starts a drag. */
  private get offersDelete(): boolean {
    return (this.settings.longPressDelete ?? ANDROID) && this.modes.canDelete && !this.modes.canMove;
  }

  /** Only while it is needed, because on iOS the recogniser of a long press may cancel a drag. */
  private listenForLongPress(): void {
    if (this.offersDelete || (this.events.has('longpress') && (ANDROID || !this.modes.canMove))) {
      this.stopHearingLongPress ??= this.scope.listen(this.table, 'longpress', (event: Props) =>
        handled(this.onLongPress(event)),
      );
    } else {
      this.stopHearingLongPress?.();
      this.stopHearingLongPress = undefined;
    }
  }

  select(handles: unknown[], checked: boolean): void {
    for (const handle of handles) {
      if (checked) this.selection?.add(handle);
      else this.selection?.delete(handle);
      this.rows.setChecked(handle, checked);
    }
    if (handles.length)
      this.events.emit('select', {
        selection: this.selected().map((handle) => this.rows.modelOf(handle) ?? handle),
      });
  }

  /** A native search does not say what it hides, so only a row that is sure to match counts as visible. */
  visibleRows(): unknown[] {
    const query = this.bound ? '' : this.nativeBar?.value;
    if (!query) return this.binding?.allEntries() ?? this.rows.handles();
    const { filterAttribute = 'title', filterCaseInsensitive, filterAnchored } = this.controller.args;
    const fold = (value: string): string => (filterCaseInsensitive === false ? value : value.toLowerCase());
    return this.plain.handles().filter((row) => {
      const at = fold(String((row as Props)[filterAttribute] ?? '')).indexOf(fold(query));
      return filterAnchored ? at === 0 : at >= 0;
    });
  }

  selected(): unknown[] {
    if (!this.selection?.size) return [];
    const handles: unknown[] = this.binding?.allEntries(false) ?? this.rows.handles();
    return handles.filter((handle) => this.selection?.has(handle));
  }

  async saveName(model: Model, value: string): Promise<void> {
    const attribute = this.settings.renameAttribute ?? 'title';
    const previous: unknown = model.get(attribute);
    if (value === previous) return;
    const saving = this.editor.update('rename', model, { [attribute]: value });
    this.events.emit('rename', { model, value, previous });
    await saving;
  }

  private onClick(event: Props): void {
    const handle = event.row ? this.rows.at(event.index) : undefined;
    const { renameAttribute } = this.settings;
    if (!handle || handle === this.renamer.entry) return;
    if (this.selection) this.select([handle], !this.selection.has(handle));
    else if (this.bound && renameAttribute && this.modes.editing && event.row.editable !== false) {
      this.renamer.open(handle as Entry, (handle as Entry).model.get(renameAttribute));
    } else this.events.emit('click', this.payloadOf(event));
  }

  private async onLongPress(event: Props): Promise<void> {
    const { index, row } = event;
    const handle = this.offersDelete && row && row.editable !== false && this.rows.at(index);
    this.events.emit('longpress', this.payloadOf(event));
    if (handle && (await offerDelete(row.title, this.scope))) await this.deleteRows([handle], false);
  }

  /** The event comes before the native row goes, and promise jobs run before that too. Only a timer is safe. */
  private onDelete(event: Props): void {
    const { rows } = this;
    const payload = this.payloadOf(event);
    const handle = rows.at(event.index);
    const allowed = this.modes.canDelete;
    const afterRemoval = rows.userDeletes(event);
    this.scope.later(() => {
      renumber(this.table);
      if (rows !== this.rows) return;
      const asks = Boolean(this.settings.confirmDelete);
      afterRemoval(!allowed || asks);
      if (allowed && asks) handled(this.deleteRows([handle], true));
      else if (allowed) {
        if (this.bound) void rows.remove([handle]);
        this.events.emit('delete', payload);
      }
      this.afterRowsChange();
    });
  }

  /** A user's delete that is not a swipe. */
  async deleteRows(handles: unknown[], asks: boolean): Promise<void> {
    const { rows } = this;
    const { confirmDelete: own } = this.settings;
    const question =
      typeof own === 'string' ? own : text(handles.length > 1 ? 'confirm_many' : 'confirm_one');
    if (!handles.length || (asks && !(await confirmDelete(question, this.scope))) || rows !== this.rows)
      return;

    // Only its row can tell whether a model may be deleted.
    this.binding?.reach(rows.indexOf(handles[handles.length - 1]));
    const sections = sectionsOf(this.table);
    const places = rowsBySection(this.table).flatMap((list, section) =>
      list.map((row) => ({ row, section: sections[section] })),
    );
    const indexes = new Map(rows.handles().map((handle, index) => [handle, index]));
    const doomed = handles.filter(
      (handle) => places[indexes.get(handle) ?? -1]?.row.editable !== false && indexes.has(handle),
    );
    const payloads = doomed.map((handle) =>
      this.payloadOf({
        index: indexes.get(handle),
        ...places[indexes.get(handle) as number],
        source: this.table,
      }),
    );
    for (const handle of doomed) this.selection?.delete(handle);
    const removal = rows.remove(doomed);
    this.afterRowsChange();
    // Last first, so that each index is still true for a listener that keeps an array in step.
    for (const payload of payloads.reverse()) this.events.emit('delete', payload);
    await removal;
  }

  private onMove(event: Props): void {
    const sections = rowsBySection(this.table);
    const after = sections.flat();
    const found =
      findMove(this.order, after, event.row) ??
      (event.fromIndex === undefined ? undefined : { from: event.fromIndex, to: event.index });
    this.order = after;
    if (!found) {
      // Nothing says where the row came from, so the rows go back to what the collection says.
      this.binding?.adopt(this.binding.sections.map(() => ({ entries: [] })));
      return;
    }
    const stands = this.rows.userMoved({ ...found, sections }, this.modes.canMove);
    const payload = this.payloadOf({ ...event, index: found.to, row: after[found.to] });
    if (stands) this.events.emit('move', { ...payload, fromIndex: found.from, toIndex: found.to });
    this.afterRowsChange();
  }
}
