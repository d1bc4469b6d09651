import type { Attributes, Collection, Model } from '../../../lib/backbone/types';
import type { BindOptions, Props, WidgetApi, WidgetOptions } from '../../../lib/widget';

export type Row = Titanium.UI.TableViewRow | Props;

export interface TableBindOptions extends BindOptions {
  /** Row properties, a TableViewRow, or a controller whose view is one. */
  row?(model: Model): Row;
  /** A number that rises down the table. A drag saves it. */
  orderAttribute?: string;
  /** Whether the store takes only whole numbers there. Default: as the model's config says, else false. */
  integerOrder?: boolean;
  /** The attribute that a tap on a row renames while editing. */
  renameAttribute?: string;
  /** Ask before a user's delete. A string is the question. */
  confirmDelete?: boolean | string;
  /** A long press offers Delete. Default: on Android. */
  longPressDelete?: boolean;
}

export type TableOptions = TableBindOptions & WidgetOptions & Dictionary<Titanium.UI.TableView>;

/** On a bound table, the row methods change the collection and its store, and return promises. */
export interface TableWidget extends WidgetApi {
  setCollection(collection: Collection | null, options?: TableBindOptions): void;
  /** Replaces the rows, and lets go of any collection. */
  setData(rows: Row[], animation?: Props): void;
  getData(): Titanium.UI.TableViewSection[];
  /** Each of these three sets its mode if given a value, and returns it. */
  editing(on?: boolean): boolean;
  moving(on?: boolean): boolean;
  selecting(on?: boolean): boolean;
  /** Models if bound, else rows. */
  getSelection(): (Model | Titanium.UI.TableViewRow)[];
  selectAll(): void;
  deleteSelected(): Promise<void>;
  /** Creates and saves a model. */
  add(attributes: Attributes, options?: { at?: number }): Promise<Model>;
  /** Without `value`, opens a field in the row. */
  rename(row: Model | number, value?: string): Promise<void>;
  appendRow(rows: Row | Row[], animation?: Props): unknown;
  insertRowBefore(index: number, row: Row, animation?: Props): unknown;
  insertRowAfter(index: number, row: Row, animation?: Props): unknown;
  updateRow(index: number, row: Row, animation?: Props): unknown;
  deleteRow(row: number | Row | Model, animation?: Props): unknown;
  appendSection: Titanium.UI.TableView['appendSection'];
  insertSectionBefore: Titanium.UI.TableView['insertSectionBefore'];
  insertSectionAfter: Titanium.UI.TableView['insertSectionAfter'];
  updateSection: Titanium.UI.TableView['updateSection'];
  deleteSection: Titanium.UI.TableView['deleteSection'];
  scrollToIndex: Titanium.UI.TableView['scrollToIndex'];
  scrollToTop(top?: number, animation?: Props): void;
  selectRow(index: number): void;
  deselectRow(index: number): void;
  getView(): Titanium.UI.TableView;
}

export const OWN_OPTIONS = [
  'row',
  'orderAttribute',
  'integerOrder',
  'renameAttribute',
  'confirmDelete',
  'longPressDelete',
  'editing',
  'moving',
  'editable',
  'moveable',
  'data',
];
