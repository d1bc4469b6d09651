import { Console } from 'node:console';
import { Writable } from 'node:stream';
import type { Device } from '../device';
import type { Props } from '../native';

const EXTRAS = 'assert clear count countReset dir group groupCollapsed groupEnd table time timeEnd timeLog';

/** What Titanium's console has beyond the log levels. */
export function consoleExtras(device: Device): Props {
  const output = (level: string): Writable =>
    new Writable({ write: (text: Buffer, _, done) => (device.log(level, String(text).trimEnd()), done()) });
  // Most apps use none of them.
  let console: Console | undefined;
  const extra =
    (name: string) =>
    (...args: unknown[]): void => {
      console ??= new Console({ stdout: output('info'), stderr: output('warn') });
      Reflect.apply(Reflect.get(console, name), console, args);
    };
  return Object.fromEntries(EXTRAS.split(' ').map((name) => [name, extra(name)]));
}
