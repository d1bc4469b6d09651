import type { Attributes, Collection, Listener, Model } from '../backbone/types';

export type Props = Attributes;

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
  filter?(model: Model): unknown;
  /** Shows only the first screens of a collection, and more as the user nears the end. */
  lazy?: boolean;
  /** Options for the widget's own fetches. */
  fetch?: Props;
}

/** What both widgets take in XML, TSS or `Alloy.createWidget`. Anything else goes to the native view. */
export interface WidgetOptions
  extends
    BindOptions,
    Partial<Record<`${StatusName}View`, Titanium.UI.View>>,
    Partial<Record<`${StatusName}Text`, string>> {
  /** A collection, or the name of one in Alloy.Collections. It is fetched if it is empty. */
  collection?: Collection | string;
  pullToRefresh?: boolean;
  /** These replace the note that the rows are saved ones. */
  staleView?: Titanium.UI.View;
  staleText?: string;
  /** For when some rows may be missing too. Default: `staleText`, if that is given. */
  partialText?: string;
}

export interface WidgetEvent extends Props {
  type: string;
  /** The widget. */
  source: unknown;
  /** On events about a row of a bound widget. */
  model?: Model;
}

export interface Emitter {
  on(event: string, listener: (event: WidgetEvent) => unknown, context?: unknown): this;
  once(event: string, listener: (event: WidgetEvent) => unknown, context?: unknown): this;
  off(event?: string, listener?: Listener, context?: unknown): this;
  addEventListener(event: string, listener: (event: WidgetEvent) => unknown): this;
  removeEventListener(event: string, listener: Listener): this;
  trigger(event: string, ...args: unknown[]): this;
  fireEvent(event: string, payload?: Props): this;
}

/** What both widgets offer. */
export interface WidgetApi extends Emitter {
  getCollection(): Collection | undefined;
  /** Fetches the first page again, with the spinner. */
  refresh(): Promise<void>;
  /** Fetches the next page, if there is one. */
  loadMore(): Promise<void>;
  search(text: string): void;
  setFilter(filter?: BindOptions['filter']): void;
  /** Draws the rows again, for when they depend on more than their models. */
  redraw(): void;
  getState(): StatusName | 'idle';
  applyProperties(props: Props): void;
  /**
   * Lets go of every listener, timer and load. Call it when the window closes.
   * If Android is only rebuilding the window, it waits for the real close.
   */
  cleanup(event?: object): void;
  destroy(event?: object): void;
}
