import { applyLayout } from './content';
import { watch } from './lifecycle';
import type { Match, Routes } from './routes';
import type {
  ActionContext,
  Mvc,
  RouteData,
  Stack,
  Ui,
  ViewContext,
  ViewResult,
  Window,
  WindowSettings,
} from './types';
import { buildView, dispose } from './views';
import { Windows, type Frame, type Host } from './windows';

/** How the default `render` finds the stack and frame that a route is for. */
const showings = new WeakMap<RouteData, (ui: Ui, settings?: WindowSettings) => Window>();

/** What a view was rendered from, and whether it is still shown. */
interface Screen {
  frame: Frame;
  route: RouteData;
  result: ViewResult;
  context: ViewContext;
  gone: boolean;
}

const results = new WeakSet<object>();

export function createStack(mvc: Mvc, routes: Routes, host?: Host): Stack {
  const screens = new WeakMap<Frame, Screen>();
  let latest: Screen | undefined;
  /** Ends the loading state of the one asynchronous action that may still render. */
  let endLoading: (() => void) | undefined;
  const windows = new Windows(host, () => endLoading?.());

  function current(): Screen | undefined {
    windows.dropLeft();
    return windows.top ? screens.get(windows.top) : latest;
  }

  function back(): void {
    windows.dropLeft();
    endLoading?.();
    if (windows.frames.length > 1) windows.closeFrom(windows.frames.length - 1);
  }

  function update(screen: Screen | undefined, model: unknown): void {
    if (!screen || screen.gone) return;
    if (screen.context.onUpdate) screen.context.onUpdate(model);
    else render(screen.route, { ...screen.result, model }, screen.frame);
  }

  /** Without `inPlace`, it unwinds to the route if that is open. */
  function render(route: RouteData, result: ViewResult, inPlace?: Frame): void {
    const frame = inPlace ?? windows.frameFor(route);
    const cleanups: object[] = [];
    const context: ViewContext = {
      route,
      back,
      get window() {
        return windows.windowOf(frame);
      },
      action: (path, ...args) => dispatch(screen, path, args),
      update: (model) => update(screen, model),
      partial: (name, model) =>
        buildView(
          mvc,
          name,
          model,
          Object.create(context, { onUpdate: { value: undefined, writable: true } }),
        ),
      onClose: (cleanup) => (cleanups.push(cleanup), cleanup),
    };
    const screen: Screen = { frame, route, result, context, gone: false };
    const close = (): void => {
      screen.gone = true;
      if (latest === screen) latest = undefined;
      cleanups.splice(0).forEach(dispose);
    };
    let ui: Ui;
    try {
      ui = buildView(mvc, result.view, result.model, context);
      if (mvc.layout) ui = applyLayout(mvc.layout.bind(context), ui);
    } catch (error) {
      close();
      throw error;
    }

    showings.set(route, (shown, settings) => {
      if (!inPlace && windows.frames.includes(frame)) windows.closeFrom(windows.frames.indexOf(frame) + 1);
      if (!inPlace) windows.navigateIn(frame, () => render(route, result));
      frame.dispose?.();
      Object.assign(frame, { route, dispose: close });
      screens.set(frame, screen);
      return windows.show(frame, shown, settings);
    });
    const window = mvc.render(ui, route, result.settings);
    showings.delete(route);
    if (frame.dispose === close) return;
    // The app's own `render` has shown it.
    latest = screen;
    if (window) {
      frame.window = window;
      cleanups.push(watch(window, { close }));
    }
  }

  function showLoading(): () => void {
    const needsWindow = !windows.top && mvc.render === defaultRender;
    const target = needsWindow
      ? windows.show(windows.frameFor(), undefined)
      : (windows.top ?? latest?.frame)?.window;
    const cover = target && mvc.loading();
    if (cover) target.add(cover);
    return () => cover && target.remove(cover);
  }

  function run(
    { route, controller, values }: Match,
    from: Screen | undefined,
    args: unknown[],
  ): ReturnType<Mvc['Controllers'][string][string]> {
    const context: ActionContext = {
      route,
      back,
      window: from?.frame.window,
      action: (path, ...more) => dispatch(from, path, more, route.controller),
      update: (model) => update(from, model),
      view(view = route.action, model, settings) {
        const result = { view, model, settings };
        results.add(result);
        return result;
      },
    };
    // Each call has its own context, and the controller keeps its own state.
    const self = new Proxy(controller, {
      get: (target, name) =>
        Reflect.get(name in context && !(name in Object.prototype) ? context : target, name),
    });
    return controller[route.action].apply(self as never, args.length ? args : values);
  }

  function dispatch(
    from: Screen | undefined,
    path = '',
    args: unknown[],
    controller = from?.route.controller,
  ): Promise<void> | void {
    const match = routes.resolve(path, controller);
    windows.dropLeft();
    const finish = (result: ViewResult | void): void => {
      if (!result || !results.has(result)) return;
      endLoading?.();
      render(match.route, result);
    };
    const outcome = run(match, from, args);
    if (typeof (outcome as Promise<unknown> | undefined)?.then !== 'function')
      return finish(outcome as ViewResult | void);

    endLoading?.();
    windows.navigateIn(windows.top);
    const hide = showLoading();
    const end = (endLoading = (): void => {
      endLoading = undefined;
      hide();
    });
    return (outcome as Promise<ViewResult | void>)
      .then((result) => {
        windows.dropLeft();
        if (endLoading === end) finish(result);
      })
      .catch((error: unknown) => {
        // A phone would lose the rejection without a word.
        Ti.API.error(`mvc: ${match.route.controller}.${match.route.action} failed: ${String(error)}`);
        throw error;
      })
      .finally(() => endLoading === end && end());
  }

  return {
    back,
    start: (path, ...args) => dispatch(undefined, path, args),
    action: (path, ...args) => dispatch(current(), path, args),
    get routes() {
      return windows.frames.flatMap(({ route }) => route ?? []);
    },
  };
}

export const defaultRender: Mvc['render'] = (ui, route, settings) => {
  const show = showings.get(route);
  if (!show) throw new Error('mvc: the default render can only be called from within render, with its route');
  return show(ui, settings);
};
