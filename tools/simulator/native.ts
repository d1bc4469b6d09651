import { oldAccessor } from './broad/old-accessors';
import type { Device } from './device';
import { isDictionary } from './realm';

export type Props = Record<string, unknown>;
export type Callback = (this: unknown, ...args: unknown[]) => unknown;

const natives = new WeakMap<object, Native>();
const apiByClass = new Map<object, Map<string, PropertyDescriptor>>();

/** The members whose names start with `$` are the ones that the app sees, without the `$`. */
function apiOf(prototype: object | null): Map<string, PropertyDescriptor> {
  if (!prototype) return new Map();
  let api = apiByClass.get(prototype);
  if (!api) {
    api = new Map(apiOf(Object.getPrototypeOf(prototype) as object | null));
    for (const [name, member] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
      if (name.startsWith('$')) api.set(name.slice(1), member);
    }
    apiByClass.set(prototype, api);
  }
  return api;
}

const bridge: ProxyHandler<Native> = {
  get(native, key) {
    if (typeof key === 'symbol') return undefined;
    const member = native.api.get(key);
    const method = (member ? member.value : native.methods?.[key]) as Callback | undefined;
    if (method && native.replaced?.has(key)) return native.replaced.get(key);
    if (method && !native.lacks(key)) return native.exposed(key, method);
    // Test runners and `await` probe every object for these.
    if (key === 'then' || key === 'asymmetricMatch' || key === '$$typeof') return undefined;
    if (key in Object.prototype) return (Object.prototype as Props)[key];
    native.device.observe(native.apiName, key, 'use');
    if (key === 'apiName') return native.apiName;
    const values = member?.get || key in native.props ? native.props : native.defaults;
    if (!member?.get && !(key in values)) {
      const { broad } = native.device;
      if (broad?.has(native, key)) return broad.read(native, key);
      const exists = (property: string): boolean =>
        !(native instanceof Namespace) || property in native.props || !!broad?.has(native, property);
      return oldAccessor(native.device.settings.tiapp, native.proxy, key, exists) ?? native.missing(key);
    }
    if (!native.isConstant(key)) native.device.count(native.apiName, key);
    return member?.get ? member.get.call(native) : values[key];
  },
  set(native, key, value) {
    native.device.count(native.apiName, `${String(key)}=`);
    native.device.observe(native.apiName, String(key), 'use', [value]);
    if (native.replaces(String(key), value)) (native.replaced ??= new Map()).set(String(key), value);
    else native.assign(String(key), value);
    return true;
  },
  has(native, key) {
    if (typeof key === 'symbol') return false;
    const { device } = native;
    device.observe(native.apiName, key, 'use');
    if (key in native.props || key in native.defaults || native.api.has(key) || native.methods?.[key])
      return true;
    if (device.broad?.has(native, key)) return true;
    // Before SDK 10, iOS claimed to have anything that is named like an accessor, and perhaps it still does.
    return !device.android && /^[gs]et[A-Z]/.test(key) && device.either(false, true);
  },
  deleteProperty: (native, key) => native.replaced?.delete(String(key)) || delete native.props[String(key)],
  ownKeys: (native) => Object.keys(native.props),
  getOwnPropertyDescriptor: (native, key) =>
    key === 'apiName'
      ? { value: native.apiName, configurable: true }
      : Object.getOwnPropertyDescriptor(native.props, key),
  // Keeps proxies apart from dictionaries without showing the simulator's classes.
  getPrototypeOf: () => PROXY_PROTOTYPE,
};
const PROXY_PROTOTYPE = {};
const NO_DEFAULTS = {};

/** One object on the native side. The app only ever holds its `proxy`, and every use of that is counted. */
export class Native {
  readonly props: Props = {};
  readonly proxy = new Proxy(this, bridge) as unknown as Props;
  readonly api = apiOf(Object.getPrototypeOf(this) as object);
  methods?: Record<string, Callback>;
  /** What has been assigned over methods, such as a test's spies. Deleting one brings the method back. */
  replaced?: Map<string, unknown>;
  private listeners?: Map<string, Callback[]>;

  constructor(
    readonly device: Device,
    readonly apiName: string,
  ) {
    natives.set(this.proxy, this);
  }

  static of(value: unknown): Native | undefined {
    return natives.get(value as object);
  }

  /** Kept apart from `props`, which holds only what was set. */
  get defaults(): Props {
    return this.device.defaults.get(this.apiName) ?? NO_DEFAULTS;
  }

  /** Views take any custom property, so an unknown one is just undefined. */
  missing(_key: string): unknown {
    return undefined;
  }

  /** For methods that only the other platform has. */
  lacks(_method: string): boolean {
    return false;
  }

  /** Whether an assignment puts something in a method's place. */
  replaces(key: string, value: unknown): boolean {
    return typeof value === 'function' && this.api.get(key)?.value !== undefined;
  }

  /** A method as the app gets it. */
  exposed(name: string, method: Callback): Callback {
    return (...args) => {
      this.device.count(this.apiName, name);
      this.device.observe(this.apiName, name, 'use', args);
      return method.apply(this, args);
    };
  }

  isConstant(_key: string): boolean {
    return false;
  }

  assign(key: string, value: unknown): void {
    const setter = this.api.get(key)?.set;
    if (setter) setter.call(this, value);
    else this.props[key] = value;
  }

  init(props: unknown): this {
    if (typeof props === 'object' && props) {
      for (const key of Object.keys(props)) {
        const value = (props as Props)[key];
        this.device.observe(this.apiName, key, 'key', [value]);
        this.assign(key, value);
      }
    }
    return this;
  }

  fail(message: string): never {
    throw this.device.realm.error(`${this.apiName}: ${message}`);
  }

  /** Where bubbling events go next. */
  bubbleTarget(): Native | undefined {
    return undefined;
  }

  emit(type: string, payload: Props = {}, bubbles = false): void {
    this.deliver(
      this.device.realm.adopt({ source: this.proxy, ...payload, type, bubbles, cancelBubble: false }),
    );
  }

  private deliver(event: Props): void {
    for (const listener of this.listeners?.get(event.type as string) ?? []) {
      this.device.enter(() => listener.call(this.proxy, event));
    }
    if (event.bubbles && !event.cancelBubble && this.props.bubbleParent !== false) {
      this.bubbleTarget()?.deliver(event);
    }
  }

  hears(type: string): boolean {
    return this.listenerCount(type) > 0;
  }

  protected listenerCount(type: string): number {
    return this.listeners?.get(type)?.length ?? 0;
  }

  $addEventListener(type: string, listener: unknown): void {
    if (typeof listener !== 'function') this.fail(`the listener for "${type}" is not a function`);
    this.device.observe(this.apiName, type, 'event');
    this.listeners ??= new Map();
    this.listeners.set(type, [...(this.listeners.get(type) ?? []), listener as Callback]);
    this.device.listeners++;
  }

  $removeEventListener(type: string, listener: unknown): void {
    const current = this.listeners?.get(type) ?? [];
    const index = current.indexOf(listener as Callback);
    if (index < 0) return;
    this.listeners?.set(type, current.toSpliced(index, 1));
    this.device.listeners--;
  }

  $fireEvent(type: string, payload: unknown): void {
    const props = isDictionary(payload) ? payload : {};
    this.emit(type, props, props.bubbles === true);
  }

  $applyProperties(props: unknown): void {
    this.init(props);
  }

  $toJSON(): Props {
    const plain = Object.entries(this.props).filter(([, value]) => !Native.of(value));
    return this.device.realm.adopt(Object.fromEntries(plain));
  }
}

/**
 * A module such as Ti.UI. In a strict launch, whatever it does not list fails by name.
 * List `undefined` for what a platform lacks.
 */
export class Namespace extends Native {
  constructor(device: Device, apiName: string, members: Props) {
    super(device, apiName);
    this.methods = Object.create(null) as Record<string, Callback>;
    for (const [name, value] of Object.entries(members)) {
      if (typeof value === 'function') this.methods[name] = value as Callback;
      else this.props[name] = value instanceof Native ? value.proxy : value;
    }
  }

  override replaces(key: string, value: unknown): boolean {
    return this.methods?.[key] !== undefined || super.replaces(key, value);
  }

  override missing(key: string): unknown {
    if (!this.device.settings.strict) return undefined;
    throw this.device.realm.error(`${this.apiName}.${key} is not simulated`);
  }

  override isConstant(key: string): boolean {
    return /^[A-Z]|^iOS$/.test(key);
  }
}

/** Numbers the constants in order. Apps compare them by name. */
export function constants(prefix: string, names: string): Props {
  return Object.fromEntries(names.split(/\s+/).map((name, index) => [prefix + name, index]));
}
