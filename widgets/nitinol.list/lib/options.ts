import type { Collection, Model } from '../../../lib/backbone/types';
import {
  EDIT_OPTIONS,
  type EditingApi,
  type EditOptions,
  type ModeOptions,
  type Props,
  type WidgetOptions,
} from '../../../lib/widget';

/** A button behind a row on iOS, and a choice in its long-press menu on Android. */
export interface SwipeAction {
  /** What the user reads. It is the `action` of the `editaction` event. */
  title: string;
  /** The event's `identifier`, which need not change with the language. Default: the title. */
  identifier?: string;
  /** The button's colour on iOS. */
  color?: string;
}

export interface ListBindOptions extends EditOptions {
  /** A list item, or the short form `{ title, subtitle }` or `{ title, excerpt, thumbnail }`. */
  item?(model: Model): Props;
  /** For a `<ListItem>` in the widget's tag: gives the values of its placeholders. Default: the model's `toJSON()`. */
  transform?(model: Model): Props;
  /** How many rows before the end the next page is loaded. Default: 5. */
  loadAhead?: number;
  /** The app's own actions on a row, or a function that gives them for a model, or for an item without one. */
  swipeActions?: SwipeAction[] | ((row: Model & Props) => SwipeAction[] | undefined);
}

export type ListOptions = ListBindOptions & ModeOptions & WidgetOptions & Dictionary<Titanium.UI.ListView>;

export interface ListWidget extends EditingApi<Props> {
  /** Shows a collection and follows its changes, without fetching it. `null` lets go of it. */
  setCollection(collection: Collection | null, options?: ListBindOptions): void;
  /** Without a collection: replaces all items. */
  setItems(items: Props[]): void;
  /** Without a collection: adds items to the last section. */
  appendItems(items: Props[]): void;
  /** Without a collection: call it after changing the ListView's sections yourself. */
  mark(): void;
  /** Scrolls to an item, which a lazy list draws first. */
  scrollToItem(sectionIndex: number, itemIndex: number, animation?: Props): void;
  /** The native view. */
  getView(): Titanium.UI.ListView;
}

/** A list that turns on none of these leaves editing to the ListView and the app. */
export const ASKS_FOR_EDITING = [...EDIT_OPTIONS.filter((name) => name !== 'editing'), 'swipeActions'];

export const OWN_OPTIONS = ['item', 'transform', 'loadAhead', 'templates', ...ASKS_FOR_EDITING];
