import { bind, bindAttribute } from './bind';
import { Routes } from './routes';
import { createStack, defaultRender } from './stack';
import type { Mvc, Ui } from './types';

function loading(): Ui {
  const cover = Ti.UI.createView({
    backgroundColor: '#33808080',
    accessibilityLabel: L('nitinol_loading', 'Loading…'),
  });
  const spinner = Ti.UI.createActivityIndicator({});
  cover.add(spinner);
  spinner.show();
  return cover;
}

const mvc = {
  Controllers: {},
  Views: {},
  render: defaultRender,
  loading,
  bind,
  bindAttribute,
  mapRoute: (name, pattern, defaults) => routes.add(name, pattern, defaults),
  stack(host) {
    if (!/\.(NavigationWindow|Tab)$/.test(host?.apiName))
      throw new TypeError('mvc: stack takes a NavigationWindow or a Tab');
    return createStack(mvc, routes, host);
  },
  init() {
    for (const [name, controller] of Object.entries(mvc.Controllers)) {
      if (!Object.values(controller ?? {}).some((action) => typeof action === 'function'))
        throw new TypeError(`mvc: ${name} has no actions`);
    }
  },
} as Mvc & {
  /** Returns a function that reads a view's property, or sets it when given a value. */
  bind: typeof bind;
  /** Keeps a view's property and a model's attribute equal. Returns the function that ends this. */
  bindAttribute: typeof bindAttribute;
};

const routes: Routes = new Routes(mvc);
Object.defineProperties(mvc, Object.getOwnPropertyDescriptors(createStack(mvc, routes)));

export = mvc;
