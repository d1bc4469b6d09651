import type { CallOptions, Collection, Model } from '../backbone/types';
import type { Binding } from './binding';
import type { Edge } from './edge';
import type { Events } from './events';
import type { Loader } from './loader';
import type { Painter } from './painter';
import type { Scope } from './scope';
import type { Controller, RowsView, WidgetOptions } from './types';

/** What the parts of a widget know of each other. */
export interface WidgetParts {
  readonly controller: Controller;
  readonly view: RowsView;
  /** Ends at the widget's cleanup. */
  readonly scope: Scope;
  /** The arguments, with the options of `setCollection` over them. */
  readonly settings: WidgetOptions;
  readonly events: Events;
  readonly footer: Edge;
  readonly loading: { readonly loader: Loader; refresh(anew?: boolean): Promise<void> };
  readonly painter: Painter;
  readonly searcher: {
    readonly query: string;
    readonly matches?: (model: Model) => boolean;
    filter(): ((model: Model) => unknown) | undefined;
    fetchOptions(collection: Collection): CallOptions;
  };
  /** These two are there while the widget shows a collection. */
  readonly link?: { readonly scope: Scope };
  readonly binding?: Binding;
}
