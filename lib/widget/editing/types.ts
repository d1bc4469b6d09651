import type { Attributes, Model } from '../../backbone/types';
import type { BindOptions, WidgetApi } from '../types';

/** Editing options, for the widget's creation or for `setCollection`. */
export interface EditOptions extends BindOptions {
  /** A number that rises down the rows. A drag saves it. */
  orderAttribute?: string;
  /** Whether the store takes only whole numbers there. Default: as the model's config says, else false. */
  integerOrder?: boolean;
  /** Ask before a user's delete. A string is the question. */
  confirmDelete?: boolean | string;
  /** A long press offers Delete. Default: on Android. A list on iOS has no long press. */
  longPressDelete?: boolean;
}

/** What the user may do, for the widget's creation or for `applyProperties`. */
export interface ModeOptions {
  /** Rows can be deleted. */
  editing?: boolean;
  /** Rows can be dragged. */
  moving?: boolean;
  /** Rows can be swiped away outside editing too. */
  editable?: boolean;
  /** Rows can be dragged while editing too. */
  moveable?: boolean;
}

export const MODE_OPTIONS = ['editing', 'moving', 'editable', 'moveable'] as const;
export const EDIT_OPTIONS = [
  ...MODE_OPTIONS,
  'orderAttribute',
  'integerOrder',
  'confirmDelete',
  'longPressDelete',
];

/** The editing that both widgets offer. `Row` is a row that the app has set itself. */
export interface EditingApi<Row> extends WidgetApi {
  /** Sets whether the user can delete rows, if given a value, and returns it. */
  editing(on?: boolean): boolean;
  /** Sets whether the user can drag rows, if given a value, and returns it. */
  moving(on?: boolean): boolean;
  /** Sets whether a tap checks a row, if given a value, and returns it. Turning it off clears the selection. */
  selecting(on?: boolean): boolean;
  /** What is checked, from top to bottom: models if bound, else rows. */
  getSelection(): (Model | Row)[];
  /** Starts selecting, and checks every row that a search leaves visible. */
  selectAll(): void;
  /** Deletes the checked rows, after any confirmation. Rejects if the store refuses one. */
  deleteSelected(): Promise<void>;
  /** Creates and saves a model, by default at the end. It needs a collection. */
  add(attributes: Attributes, options?: { at?: number }): Promise<Model>;
}
