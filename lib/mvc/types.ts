/* eslint-disable @typescript-eslint/no-explicit-any -- models and arguments are the app's own */

export type Ui = Titanium.UI.View;
export type Window = Titanium.UI.Window;
export type WindowSettings = Dictionary<Window>;

/** The controller and action of a route, and the values of its other segments. */
export interface RouteData {
  /** The controller's name. */
  controller: string;
  /** The action's name. */
  action: string;
  [name: string]: unknown;
}

export interface Navigator {
  /** Runs the action of a route. For an asynchronous action, the promise settles once it has rendered or gone stale. */
  action(route?: string, ...args: unknown[]): Promise<void> | void;
  /** Closes the top window, unless it is the first. */
  back(): void;
}

interface Context extends Navigator {
  route: RouteData;
  /** Gives the view a new model: through its `update` if it has one, or else by rendering it again. */
  update(model: unknown): void;
}

export interface ViewResult {
  readonly view: string;
  readonly model: unknown;
  readonly settings?: WindowSettings;
}

/** `this` in an action. */
export interface ActionContext extends Context {
  /** The window that the action was called from. */
  readonly window: Window | undefined;
  view(name?: string, model?: unknown, settings?: WindowSettings): ViewResult;
}

/** `this` in a view function, and `$.args.mvc` in an Alloy controller. */
export interface ViewContext extends Context {
  readonly window: Window;
  /** Renders another view into this one's window, without the layout or the render hook. */
  partial(view: string, model?: unknown): Ui;
  /** A function, or an Alloy controller or widget, to clean up when this view goes. */
  onClose<T extends object>(cleanup: T): T;
  onUpdate?(model: any): void;
}

type Action = (
  this: ActionContext & Record<string, any>,
  ...args: any[]
) => ViewResult | void | Promise<ViewResult | void>;

/** A function, or the name of an Alloy controller. */
export type View = string | ((this: ViewContext, model: any) => Ui);

export interface Stack extends Navigator {
  /** Opens the first window, with the given route or the default one. */
  start: Navigator['action'];
  /** The routes that are open, the first one first. */
  readonly routes: RouteData[];
}

export interface Mvc extends Stack {
  /** By name, with or without "Controller" at its end. */
  Controllers: Record<string, Record<string, Action>>;
  /** By controller and name. A view that is not here is looked for among the Alloy controllers. */
  Views: Record<string, Record<string, View>>;
  /** Checks what has been registered. */
  init(): void;
  /** Adds a route, such as `{controller}.{action}.{id}`. A default makes its segment optional. */
  mapRoute(name: string, pattern: string, defaults?: Partial<RouteData>): void;
  /** Shows a view, and returns its window. The default keeps the window stack. */
  render(ui: Ui, route: RouteData, settings?: WindowSettings): Window | void;
  /** Wraps every view. */
  layout?(this: ViewContext, ui: Ui): Ui;
  /** What covers the window during an asynchronous action. */
  loading(): Ui;
  /** A window stack of its own, inside a NavigationWindow or a tab. It shares the routes. */
  stack(host: Titanium.UI.NavigationWindow | Titanium.UI.Tab): Stack;
}
