import type { Collection, Model } from '../../../lib/backbone/types';
import {
  EDIT_OPTIONS,
  type EditingApi,
  type EditOptions,
  type ModeOptions,
  type Props,
  type WidgetOptions,
} from '../../../lib/widget';

export type Row = Titanium.UI.TableViewRow | Props;

export interface TableBindOptions extends EditOptions {
  /** Row properties, a TableViewRow, or a controller whose view is one. */
  row?(model: Model): Row;
  /** The attribute that a tap on a row renames while editing. */
  renameAttribute?: string;
}

export type TableOptions = TableBindOptions & ModeOptions & WidgetOptions & Dictionary<Titanium.UI.TableView>;

/** On a bound table, the row methods change the collection and its store, and return promises. */
export interface TableWidget extends EditingApi<Titanium.UI.TableViewRow> {
  /** Shows a collection and follows its changes, without fetching it. `null` lets go of it. */
  setCollection(collection: Collection | null, options?: TableBindOptions): void;
  /** Replaces the rows, and lets go of any collection. */
  setData(rows: Row[], animation?: Props): void;
  /** The native sections. */
  getData(): Titanium.UI.TableViewSection[];
  /** Saves a model's `renameAttribute`. Without `value`, opens a field in the row. */
  rename(row: Model | number, value?: string): Promise<void>;
  /** Adds one row or several at the end. */
  appendRow(rows: Row | Row[], animation?: Props): unknown;
  /** Adds a row above the one at an index, which counts across sections. */
  insertRowBefore(index: number, row: Row, animation?: Props): unknown;
  /** Adds a row below the one at an index. */
  insertRowAfter(index: number, row: Row, animation?: Props): unknown;
  /** Replaces a row, or saves these attributes on its model. */
  updateRow(index: number, row: Row, animation?: Props): unknown;
  /** Removes a row, or destroys its model, without asking and without a `delete` event. */
  deleteRow(row: number | Row | Model, animation?: Props): unknown;
  /** Without a collection: adds sections at the end. */
  appendSection: Titanium.UI.TableView['appendSection'];
  /** Without a collection: adds a section above the one at an index. */
  insertSectionBefore: Titanium.UI.TableView['insertSectionBefore'];
  /** Without a collection: adds a section below the one at an index. */
  insertSectionAfter: Titanium.UI.TableView['insertSectionAfter'];
  /** Without a collection: replaces a section. */
  updateSection: Titanium.UI.TableView['updateSection'];
  /** Without a collection: removes a section. */
  deleteSection: Titanium.UI.TableView['deleteSection'];
  /** Scrolls to a row, which a lazy table draws first. */
  scrollToIndex: Titanium.UI.TableView['scrollToIndex'];
  /** Scrolls to an offset, by default 0. */
  scrollToTop(top?: number, animation?: Props): void;
  /** Highlights a row natively. That is not the selection of `selecting`. */
  selectRow(index: number): void;
  /** Takes the highlight away. It does nothing on Android, where none stays. */
  deselectRow(index: number): void;
  /** The native view. */
  getView(): Titanium.UI.TableView;
}

export const OWN_OPTIONS = ['row', 'renameAttribute', 'data', ...EDIT_OPTIONS];
