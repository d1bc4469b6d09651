/// <reference types="titanium" />
/* eslint-disable @typescript-eslint/no-explicit-any -- what only the app can know */

import type * as backbone from '../dist/types/lib/backbone/types';
import type * as mvc from '../dist/types/lib/mvc/types';
import type { ListOptions, ListWidget } from '../dist/types/widgets/nitinol.list/lib';
import type { TableOptions, TableWidget } from '../dist/types/widgets/nitinol.table/lib';

type Anything = Record<string, any>;

interface Widgets {
  'nitinol.list': [ListOptions, ListWidget];
  'nitinol.table': [TableOptions, TableWidget];
}

interface Modules {
  xhr: typeof import('../dist/types/lib/xhr');
  joli: typeof import('../dist/types/lib/joli');
  '/nitinol/xhr': typeof import('../dist/types/lib/xhr');
  '/nitinol/wordpress': typeof import('../dist/types/lib/wordpress');
  '/nitinol/offline': typeof import('../dist/types/lib/offline');
  '/nitinol/db': typeof import('../dist/types/lib/db');
  '/nitinol/nest': typeof import('../dist/types/lib/nest');
  '/nitinol/mvc': typeof import('../dist/types/lib/mvc');
  '/nitinol/mapper': typeof import('../dist/types/lib/mapper');
}

interface Instances<T> {
  instance(name: string): T;
}

interface AlloyModule {
  CFG: Anything;
  Globals: Anything;
  Models: Instances<Nitinol.Model> & Record<string, Nitinol.Model>;
  Collections: Instances<Nitinol.Collection> & Record<string, Nitinol.Collection>;
  Backbone: any;
  _: any;
  isTablet: boolean;
  isHandheld: boolean;
  createController(name: string, args?: object): Nitinol.Controller;
  createModel(name: string, attributes?: object): Nitinol.Model;
  createCollection(name: string, models?: object[]): Nitinol.Collection;
  createWidget<Id extends string>(
    id: Id,
    options?: Id extends keyof Widgets ? Widgets[Id][0] : object,
  ): Id extends keyof Widgets ? Widgets[Id][1] : Nitinol.Controller;
  createWidget(id: string, name: string, args?: object): Nitinol.Controller;
  createStyle(controller: string, options: object): Anything;
}

declare global {
  namespace Nitinol {
    type List = ListWidget;
    type Table = TableWidget;
    type ViewContext = mvc.ViewContext;
    type Model = backbone.Model & Anything;
    type Collection = backbone.Collection<Model> & Anything;

    /** To type the ids of a view: `declare const $: Nitinol.Controller<{ feed: Nitinol.List }>`. */
    type Controller<Views = Anything, Args = any> = Views &
      backbone.Events & {
        args: Args;
        getView<T = any>(id?: string): T;
        getViews(): Anything;
        addListener(proxy: Titanium.Proxy, event: string, listener: backbone.Listener): string;
        removeListener(proxy?: Titanium.Proxy, event?: string, listener?: backbone.Listener): void;
        addClass(view: Titanium.Proxy, classes: string | string[], props?: object): void;
        removeClass(view: Titanium.Proxy, classes: string | string[], props?: object): void;
        createStyle(options: object): Anything;
        UI: { create(apiName: string, options?: object): any };
        destroy(): void;
      };
  }

  const $: Nitinol.Controller;
  const Alloy: AlloyModule;
  const Widget: Pick<
    AlloyModule,
    'createController' | 'createModel' | 'createCollection' | 'Models' | 'Collections'
  >;
  const Backbone: any;
  const _: any;
  const exports: Anything;
  const module: { exports: any };
  const OS_ANDROID: boolean, OS_IOS: boolean, ENV_DEV: boolean, ENV_TEST: boolean, ENV_PROD: boolean;
  function require<Id extends keyof Modules>(id: Id): Modules[Id];
  function WPATH(path: string): string;
}
