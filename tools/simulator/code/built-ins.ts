import { Buffer } from 'node:buffer';
import { EventEmitter } from 'node:events';
import path from 'node:path';
import { StringDecoder } from 'node:string_decoder';
import util from 'node:util';
import type { Device } from '../device';
import type { Callback, Props } from '../native';
import { createFs } from './fs';
import { sdkVersionOf } from '../tiapp';

const pick = (from: object, names: string): Props =>
  Object.fromEntries(names.split(/\s+/).map((name) => [name, (from as Props)[name]]));

/** Old code calls its parent's constructor as a function, and an app may change the prototype of its own copy. */
function inherit(parent: { prototype: object }, setUp?: (this: Props) => void): Callback & Props {
  function Child(this: Props): void {
    setUp?.call(this);
  }
  Object.setPrototypeOf(Child.prototype, parent.prototype);
  return Child as Callback & Props;
}

function createAssert(): unknown {
  // Node takes milliseconds to load it, and few apps ask for it.
  const assert = require('node:assert') as { ok: Callback };
  return Object.assign(assert.ok.bind(undefined), assert);
}

function createEvents(): Props {
  const Emitter = inherit(EventEmitter, EventEmitter as unknown as () => void);
  return Object.assign(Emitter, pick(EventEmitter, 'defaultMaxListeners listenerCount'), {
    EventEmitter: Emitter,
  });
}

/** Titanium's streams are classes to inherit from. They move no data. */
function createStream(Emitter: Callback): Props {
  const Stream = inherit(Emitter);
  const Readable = inherit(Stream);
  const Duplex = inherit(Readable);
  return Object.assign(Stream, {
    Stream,
    Readable,
    Writable: inherit(Stream),
    Duplex,
    Transform: inherit(Duplex),
  });
}

function createPath({ realm }: Device): Props {
  const { posix, win32 } = path;
  // Node would start from this computer's working folder.
  const resolve = (...parts: string[]): string => posix.resolve('/', ...parts);
  const relative = (from: string, to: string): string => posix.relative(resolve(from), resolve(to));
  const own: Props = { ...posix, resolve, relative, parse: (file: string) => realm.adopt(posix.parse(file)) };
  return Object.assign(own, { posix: own, win32 });
}

function createUtil(device: Device): Props {
  const { global } = device.realm;
  return {
    ...pick(util, 'format formatWithOptions inspect inherits types isDeepStrictEqual'),
    isArray: Array.isArray,
    isBoolean: (value: unknown) => typeof value === 'boolean',
    isBuffer: Buffer.isBuffer,
    isDate: util.types.isDate,
    isError: util.types.isNativeError,
    isFunction: (value: unknown) => typeof value === 'function',
    isNull: (value: unknown) => value === null,
    isNullOrUndefined: (value: unknown) => value == null,
    isNumber: (value: unknown) => typeof value === 'number',
    isObject: (value: unknown) => typeof value === 'object' && value !== null,
    isPrimitive: (value: unknown) => Object(value) !== value,
    isRegExp: util.types.isRegExp,
    isString: (value: unknown) => typeof value === 'string',
    isSymbol: (value: unknown) => typeof value === 'symbol',
    isUndefined: (value: unknown) => value === undefined,
    log: (message: unknown) => device.log('info', String(message)),
    debuglog: () => () => {},
    // Node's own would make promises and timers that the app's faults and clock do not cover.
    promisify: (original: Callback) =>
      function (this: unknown, ...args: unknown[]) {
        return new global.Promise((resolve, reject) =>
          original.call(this, ...args, (error: unknown, value: unknown) =>
            error ? reject(error) : resolve(value),
          ),
        );
      },
    callbackify: (original: Callback) =>
      function (this: unknown, ...args: unknown[]) {
        const callback = args.pop() as Callback;
        void global.Promise.resolve(original.apply(this, args)).then(
          (value) => callback(null, value),
          (error) => callback(error),
        );
      },
    deprecate(original: Callback, message: string) {
      let warned = false;
      return function (this: unknown, ...args: unknown[]) {
        if (!warned) device.log('warn', message);
        warned = true;
        return original.apply(this, args);
      };
    },
  };
}

/** The simulated phone, never the computer that runs it. */
function createOs({ realm, android, settings }: Device): Props {
  const ti = (name: string): Props => (realm.global.Ti as Record<string, Props>)[name];
  return {
    EOL: '\n',
    arch: () => 'arm64',
    endianness: () => 'LE',
    platform: () => (android ? settings.platform : 'iphone'),
    type: () => (android ? 'Linux' : 'Darwin'),
    release: () => ti('Platform').version,
    hostname: () => ti('Platform').address,
    freemem: () => ti('Platform').availableMemory,
    totalmem: () => ti('Platform').totalMemory,
    uptime: () => ti('Platform').uptime,
    homedir: () => ti('Filesystem').applicationDataDirectory,
    tmpdir: () => ti('Filesystem').tempDirectory,
    loadavg: () => realm.adopt([0, 0, 0]),
  };
}

function createProcess(device: Device, Emitter: Callback): Props {
  const { realm, clock, settings } = device;
  const started = clock.now();
  const output = (level: string): Props => ({
    isTTY: false,
    write(text: unknown) {
      device.log(level, String(text));
      return true;
    },
  });
  const members = realm.adopt({
    arch: 'arm64',
    argv: [],
    env: {},
    pid: 0,
    platform: device.android ? 'android' : 'iphone',
    title: settings.tiapp.app.name,
    version: sdkVersionOf(settings.tiapp),
    versions: {},
    stdout: output('info'),
    stderr: output('error'),
    cwd: () => '/',
    uptime: () => (clock.now() - started) / 1000,
    emitWarning: (warning: unknown) => device.log('error', String(warning)),
    nextTick: (callback: Callback, ...args: unknown[]) => void device.later(() => callback(...args)),
    exit() {
      throw realm.error('process.exit is not supported');
    },
  });
  return Object.assign(Reflect.construct(Emitter, []) as Props, members);
}

/** Alloy replaces the ENV_ names in the app's own code, but a package may use them too. */
function installBuildConstants({ realm: { global }, settings: { deployType } }: Device): void {
  global.ENV_DEV = global.ENV_DEVELOPMENT = deployType === 'development';
  global.ENV_TEST = deployType === 'test';
  global.ENV_PROD = global.ENV_PRODUCTION = deployType === 'production';
  const version = (): string => (global.Ti as { Platform: { version: string } }).Platform.version;
  for (const [index, part] of ['MAJOR', 'MINOR', 'PATCH'].entries()) {
    const get = (): number => Number(version().split('.')[index] ?? 0);
    Object.defineProperty(global, `OS_VERSION_${part}`, { get, configurable: true });
  }
}

/**
 * Gives the app `process` and `Buffer`. Returns the function that finds the modules which Titanium has built in, each
 * made at its first use.
 */
export function installBuiltIns(device: Device): (name: string) => unknown {
  const Emitter = createEvents() as unknown as Callback;
  const makers: Record<string, () => unknown> = {
    assert: createAssert,
    buffer: () => ({ Buffer }),
    events: () => Emitter,
    fs: () => createFs(device),
    os: () => createOs(device),
    path: () => createPath(device),
    stream: () => createStream(Emitter),
    string_decoder: () => ({ StringDecoder }),
    tty: () => ({ isatty: () => false }),
    util: () => createUtil(device),
  };
  const made: Props = {};
  installBuildConstants(device);
  Object.assign(device.realm.global, { Buffer, process: createProcess(device, Emitter) });
  return (name) => (Object.hasOwn(makers, name) ? (made[name] ??= makers[name]()) : undefined);
}
