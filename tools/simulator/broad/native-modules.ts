import type { Device } from '../device';
import { Namespace, type Native, type Props } from '../native';
import { modulesFor } from '../tiapp';
import { View } from '../exact/ui/view';

/** Nothing describes a module's objects, so a name that starts with a verb is taken for a method. */
const METHOD = new RegExp(
  `^(${`add animate cancel capture clear close connect contains create delete deselect destroy disable disconnect dismiss
  enable fetch get has hide init initialize invalidate is load log move open pause play present read refresh register
  release reload remove request reset resume save scroll seek select send set show snapshot start stop take toggle
  track unregister update write zoom`.replace(/\s+/g, '|')})([A-Z]|$)`,
);

/** On a module these are calls too, though on a view a name such as `canScroll` or `onTitle` is a property. */
const MODULE_CALL = /^([A-Z]|(are|can|on|retrieve|sign(In|Out))[A-Z])/;

/** The names that are taken for a module's properties. As functions they would be true, and pass for a signed-in user. */
const FLAG =
  /(loggedIn|signedIn|active|authenticated|authorized|available|connected|enabled|ready|supported)$/i;
const VALUE = /^(id|uid|user|version)$|(Date|ID|Id|Key|[tT]oken|User|Version)$/;

/** What Hyperloop lets an app require: `android.app.Activity`, `UIKit` or `UIKit/UIView`. */
const NATIVE_CLASS = /^([a-z]\w*\.)+[A-Z*][\w.]*$|^[A-Z]\w+(\/[A-Z]\w+)?$/;

/** The names by which test runners, `await` and JSON probe any object. */
const PROBE = /^(_|\$\$|then$|asymmetricMatch$|toJSON$)/;

/** Anything that a module makes. It may be a view, so it holds children too. */
class InertObject extends View {
  override missing(name: string): unknown {
    return METHOD.test(name) ? inertMember(this, name) : undefined;
  }
}

function resultOf(device: Device, path: string, [props]: unknown[]): unknown {
  device.unsimulated.add(path);
  const [, owner, name] = /^(.*)\.(.*)$/.exec(path)!;
  if (/^create[A-Z]/.test(name))
    return new InertObject(device, `${owner}.${name.slice(6)}`).init(props).proxy;
  if (/^(getInstance|shared[A-Z]|alloc$)/.test(name)) return new InertModule(device, path, {}).proxy;
  return /^(is|has|can|are)[A-Z]/.test(name) ? false : undefined;
}

/** A member of unknown kind: it can be called, constructed, or asked for members of its own. */
function inertMember({ device, apiName }: Pick<Native, 'device' | 'apiName'>, name: string): unknown {
  const path = `${apiName}.${name}`;
  if (PROBE.test(name)) return undefined;
  // A constant is its own name, so that no two are equal.
  if (/^[A-Z][A-Z\d_]+$/.test(name)) return path;
  return new Proxy(function () {}, {
    apply: (_, __, args: unknown[]) => resultOf(device, path, args),
    construct: () => (device.unsimulated.add(path), new InertModule(device, path, {}).proxy),
    get: (target, key) =>
      typeof key === 'symbol' || key in target
        ? (Reflect.get(target, key) as unknown)
        : inertMember({ device, apiName: path }, key),
  });
}

class InertModule extends Namespace {
  override missing(name: string): unknown {
    // With these two, every form of `import` reaches the module itself.
    if (name === '__esModule') return true;
    if (name === 'default') return this.proxy;
    const isCall = METHOD.test(name) || MODULE_CALL.test(name);
    if (isCall || !(FLAG.test(name) || VALUE.test(name))) return inertMember(this, name);
    this.device.unsimulated.add(`${this.apiName}.${name}`);
    return FLAG.test(name) ? false : null;
  }
}

/** Returns a function that gives the inert stand-in for a native module that tiapp.xml declares. */
export function nativeStandIns(device: Device): (id: string) => unknown {
  const { tiapp, platform, deployType, strict } = device.settings;
  const declared = modulesFor(tiapp, platform, deployType)
    .filter((module) => !strict && module.platform !== 'commonjs')
    .map(({ id }) => id);
  const made = new Map<string, unknown>();
  return (id) => {
    const isClass = declared.includes('hyperloop') && NATIVE_CLASS.test(id);
    if (!isClass && !declared.includes(id)) return undefined;
    device.unsimulated.add(id);
    if (!made.has(id)) {
      const module: Props = new InertModule(device, id, {}).proxy;
      made.set(id, isClass ? inertMember({ device, apiName: 'hyperloop' }, id) : module);
    }
    return made.get(id);
  };
}
