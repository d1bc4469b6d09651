import type { Mvc, RouteData } from './types';

export interface Match {
  route: RouteData;
  controller: Mvc['Controllers'][string];
  /** The route's other values, in the order of the pattern and then of the defaults. */
  values: unknown[];
}

interface Route {
  name: string;
  pattern: string;
  defaults: Partial<RouteData>;
}

const own = <T>(object: Record<string, T> | undefined, name: string): T | undefined =>
  name in Object.prototype ? undefined : object?.[name];
const nameIn = (segment: string): string | undefined => /^\{(\w+)\}$/.exec(segment)?.[1];

/** A path with slashes may have dots in its values. */
const segmentsOf = (path: string): string[] => path.split(path.includes('/') ? '/' : '.').filter(Boolean);

export class Routes {
  private readonly all = new Map<string, Route>();

  constructor(private readonly mvc: Pick<Mvc, 'Controllers'>) {}

  add(name: string, pattern: string, defaults: Partial<RouteData> = {}): void {
    const missing = ['controller', 'action'].find(
      (key) => !String(pattern).includes(`{${key}}`) && !defaults[key],
    );
    if (missing)
      throw new TypeError(`mvc: the route "${name}" needs {${missing}} in its pattern or in its defaults`);
    this.all.set(name, { name, pattern, defaults });
  }

  private toMatch(route: RouteData, values: unknown[]): Match | undefined {
    const { Controllers } = this.mvc;
    const controller =
      own(Controllers, `${route.controller}Controller`) ?? own(Controllers, route.controller);
    return controller && typeof own(controller, route.action) === 'function'
      ? { route, controller, values }
      : undefined;
  }

  private match({ pattern, defaults }: Route, path: string): Match | undefined {
    const [wanted, given] = [pattern.split(/[./]/).filter(Boolean), segmentsOf(path)];
    const found: Record<string, unknown> = {};
    const fits = wanted.every((segment, index) => {
      const name = nameIn(segment);
      if (!name) return segment === given[index];
      found[name] = given[index] ?? defaults[name];
      return index < given.length || name in defaults;
    });
    if (!fits || given.length > wanted.length) return undefined;
    const route = { ...found, ...defaults, ...found } as RouteData;
    const { controller: _controller, action: _action, ...values } = route;
    return this.toMatch(route, Object.values(values));
  }

  /** A bare action name stays in the current controller. Otherwise the first route that leads to an action wins. */
  resolve(path: string, current?: string): Match {
    let match = current ? this.toMatch({ controller: current, action: path }, []) : undefined;
    for (const route of this.all.values()) match ??= this.match(route, path);
    if (match) return match;
    const routes = [...this.all.values()].map(({ name, pattern }) => `${name} (${pattern})`);
    const actions = Object.entries(this.mvc.Controllers).flatMap(([name, controller]) =>
      Object.keys(controller).map((action) => `${name.replace(/Controller$/, '')}.${action}`),
    );
    throw new Error(
      `mvc: no route leads to "${path}". Routes: ${routes.join(', ') || 'none'}. Actions: ${actions.join(', ') || 'none'}.`,
    );
  }
}
