import type { Mvc, Ui, ViewContext } from './types';

interface AlloyController {
  __iamalloy?: true;
  getViews(): Record<string, AlloyController | undefined>;
  getViewEx(options: { recurse: boolean }): Ui | null;
  removeListener(): void;
  off(): void;
  destroy(): void;
  cleanup?(): void;
  update?(model: unknown): void;
}

/** Cleans up a function's worth, or a controller with all the widgets and controllers in its view. */
export function dispose(target: object): void {
  if (typeof target === 'function') return void target();
  const controller = target as AlloyController;
  controller.cleanup?.();
  for (const child of Object.values(controller.getViews())) if (child?.__iamalloy) dispose(child);
  controller.removeListener();
  controller.destroy();
  controller.off();
}

function alloyController(names: string[]): (new (args: object) => AlloyController) | undefined {
  for (const name of names) {
    try {
      return require(`/alloy/controllers/${name}`);
    } catch (error) {
      // Titanium's errors have no code, so only the text tells a missing module from a broken one.
      if (!/not found|couldn't find|cannot find/i.test(String((error as Error).message ?? error)))
        throw error;
    }
  }
  return undefined;
}

/** Runs a view. `name` is `Create`, `Accounts.Create`, or the path of an Alloy controller. */
export function buildView(mvc: Mvc, name: string, model: unknown, context: ViewContext): Ui {
  const parts = name.split(/[./]/);
  const [group, short] = parts.length > 1 ? parts : [context.route.controller, name];
  const view = mvc.Views[group]?.[short];
  let ui: Ui | null;
  if (typeof view === 'function') ui = view.call(context, model);
  else {
    const candidates = view
      ? [view]
      : [...new Set([name, `${group}/${short}`, `${group}/${short}`.toLowerCase()])];
    const Controller = alloyController(candidates);
    if (!Controller)
      throw new Error(
        `mvc: there is no view ${group}.${short}, nor an Alloy controller ${candidates.join(' or ')}`,
      );
    const controller = context.onClose(new Controller({ model, mvc: context }));
    context.onUpdate ??= controller.update?.bind(controller);
    ui = controller.getViewEx({ recurse: true });
  }
  if (!ui?.apiName) throw new TypeError(`mvc: the view ${group}.${short} did not give a Titanium view`);
  return ui;
}
