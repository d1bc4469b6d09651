import type { Attributes, CallOptions, Collection, Listener, Model } from '../backbone/types';

/** A dictionary of Titanium properties, as a style or a `create` call takes. Its keys are open, since apps add their own. */
export type Props = Attributes;

/** What the shared code uses of a ListView or a TableView. */
export interface RowsView extends Titanium.UI.View {
  headerView?: Titanium.UI.View | null;
  headerTitle?: string | null;
  footerView?: Titanium.UI.View | null;
  footerTitle?: string | null;
  refreshControl?: Titanium.UI.RefreshControl | null;
}

/** The `$` of a widget's controller. */
export interface Controller {
  args: Props;
  addTopLevelView(view: unknown): void;
  createStyle(options: Props): Props;
}

export type StatusName = 'loading' | 'empty' | 'error' | 'more' | 'end';

export interface SearchOptions {
  /** Shows a search bar. */
  searchable?: boolean;
  /** `local` (the default) filters the collection; `server` fetches again with `search`. */
  searchMode?: 'local' | 'server';
  /** For a local search: attribute names, or a test. Default: title, name, subtitle and excerpt. */
  searchBy?: string | string[] | ((model: Model, text: string) => boolean);
  /** For a server search: a query parameter to use instead of the `search` option. */
  searchParam?: string;
  /** Milliseconds of quiet before a server search. Default: 300. */
  searchDelay?: number;
}

export interface BindOptions extends SearchOptions {
  /** An attribute or a function that gives each model's section title. */
  groupBy?: string | ((model: Model) => unknown);
  /** Shows only the models that pass. */
  filter?(model: Model): unknown;
  /** Shows only the first screens of a collection, and more as the user nears the end. */
  lazy?: boolean;
  /** Options for the widget's own fetches. */
  fetch?: CallOptions;
}

/** What both widgets take in XML, TSS or `Alloy.createWidget`. Anything else goes to the native view. */
export interface WidgetOptions extends BindOptions {
  /** A collection, or the name of one in Alloy.Collections. It is fetched if it is empty. */
  collection?: Collection | string;
  /** A pull fetches again. Default: true for the list, and false for the table. */
  pullToRefresh?: boolean;
  /** The footer's words during a load. */
  loadingText?: string;
  /** A view to show instead of `loadingText`. */
  loadingView?: Titanium.UI.View;
  /** The footer's words when there are no rows. */
  emptyText?: string;
  /** A view to show instead of `emptyText`. */
  emptyView?: Titanium.UI.View;
  /** The footer's words after a failed load. */
  errorText?: string;
  /** A view to show instead of `errorText`. */
  errorView?: Titanium.UI.View;
  /** The footer's words while there is a next page. */
  moreText?: string;
  /** A view to show instead of `moreText`. */
  moreView?: Titanium.UI.View;
  /** The footer's words after the last page. */
  endText?: string;
  /** A view to show instead of `endText`. */
  endView?: Titanium.UI.View;
  /** The note that the rows are saved ones. */
  staleText?: string;
  /** A view to show instead of that note. */
  staleView?: Titanium.UI.View;
  /** For when some rows may be missing too. Default: `staleText`, if that is given. */
  partialText?: string;
}

export interface WidgetEvent extends Props {
  /** The event's name. */
  type: string;
  /** The widget. */
  source: unknown;
  /** On events about a row of a bound widget. */
  model?: Model;
}

export interface Emitter {
  /** Listens for an event, or for several with spaces between them. */
  on(event: string, listener: (event: WidgetEvent) => unknown, context?: unknown): this;
  /** Listens for the next such event only. */
  once(event: string, listener: (event: WidgetEvent) => unknown, context?: unknown): this;
  /** Removes the listeners that match, or all without arguments. */
  off(event?: string, listener?: Listener, context?: unknown): this;
  /** The same as `on`. */
  addEventListener(event: string, listener: (event: WidgetEvent) => unknown): this;
  /** The same as `off`. */
  removeEventListener(event: string, listener: Listener): this;
  /** Calls the listeners with these arguments, as in Backbone. */
  trigger(event: string, ...args: unknown[]): this;
  /** Calls the listeners with an event object, as in Titanium. */
  fireEvent(event: string, payload?: Props): this;
}

/** What both widgets offer. */
export interface WidgetApi extends Emitter {
  /** The bound collection, if any. */
  getCollection(): Collection | undefined;
  /** Fetches the first page again, with the spinner. */
  refresh(): Promise<void>;
  /** Fetches the next page, if there is one. */
  loadMore(): Promise<void>;
  /** Searches as if the user had typed the text. An empty one ends the search. */
  search(text: string): void;
  /** Replaces the `filter` option. Without an argument, every model shows. */
  setFilter(filter?: BindOptions['filter']): void;
  /** Draws the rows again, for when they depend on more than their models. */
  redraw(): void;
  /** What the footer shows. */
  getState(): StatusName | 'idle';
  /** Sets modes, the header, the footer and properties of the native view. */
  applyProperties(props: Props): void;
  /**
   * Lets go of every listener, timer and load. Call it when the window closes.
   * If Android is only rebuilding the window, it waits for the real close.
   */
  cleanup(event?: object): void;
  /** The same as `cleanup`. */
  destroy(event?: object): void;
}
