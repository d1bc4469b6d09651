import { Buffer } from 'node:buffer';
import type { Device } from '../device';
import { Native, type Callback, type Props } from '../native';
import { Blob, type File } from '../exact/ti/blob';

type Options = BufferEncoding | { encoding?: BufferEncoding | null; recursive?: boolean } | undefined;

const encodingOf = (options: Options): BufferEncoding | undefined =>
  (typeof options === 'string' ? options : options?.encoding) ?? undefined;

/** The whole-file calls of Titanium's `fs`. Like it, they go through Ti.Filesystem, and so see only the app's files. */
export function createFs(device: Device): Props {
  const { realm } = device;
  function fileAt(path: string): File {
    const { Filesystem } = realm.global.Ti as { Filesystem: { getFile(path: string): unknown } };
    return Native.of(Filesystem.getFile(path)) as File;
  }
  function fail(code: string, call: string, path: string): never {
    throw Object.assign(realm.error(`${code}: cannot ${call} '${path}'`), { code, path, syscall: call });
  }
  const existing = (call: string, path: string): File =>
    fileAt(path).$exists() ? fileAt(path) : fail('ENOENT', call, path);
  const read = (path: string): Buffer =>
    Buffer.from(existing('open', path).bytes() ?? fail('EISDIR', 'read', path));

  function write(path: string, data: string | Uint8Array, options: Options, append = false): void {
    const bytes = typeof data === 'string' ? Buffer.from(data, encodingOf(options)) : Buffer.from(data);
    if (!fileAt(path).$write(new Blob(device, bytes).proxy, append))
      fail(device.diskFull ? 'ENOSPC' : 'ENOENT', 'write', path);
  }
  function unlink(path: string): void {
    if (!existing('unlink', path).$deleteFile()) fail('EACCES', 'unlink', path);
  }
  function stat(path: string): Props {
    const file = existing('stat', path);
    const [isFile, isDirectory] = [file.$isFile(), file.$isDirectory()];
    return realm.adopt({ size: file.$size, isFile: () => isFile, isDirectory: () => isDirectory });
  }

  const calls = {
    access: (path: string) => void existing('access', path),
    readFile: (path: string, options: Options) =>
      encodingOf(options) ? read(path).toString(encodingOf(options)) : read(path),
    writeFile: (path: string, data: string, options: Options) => write(path, data, options),
    appendFile: (path: string, data: string, options: Options) => write(path, data, options, true),
    copyFile: (from: string, to: string) => write(to, read(from), undefined),
    rename(from: string, to: string) {
      if (existing('rename', from).props.nativePath === fileAt(to).props.nativePath) return;
      write(to, read(from), undefined);
      unlink(from);
    },
    unlink,
    stat,
    lstat: stat,
    readdir: (path: string) =>
      existing('scandir', path).$getDirectoryListing() ?? fail('ENOTDIR', 'scandir', path),
    mkdir(path: string, options?: { recursive?: boolean }) {
      if (!fileAt(path).$exists())
        return void (fileAt(path).$createDirectory() || fail('EACCES', 'mkdir', path));
      if (!options?.recursive) fail('EEXIST', 'mkdir', path);
    },
    rmdir(path: string) {
      if (!existing('rmdir', path).$deleteDirectory()) fail('ENOTEMPTY', 'rmdir', path);
    },
  } as Record<string, Callback>;

  const fs: Props = {
    existsSync: (path: string) => fileAt(path).$exists(),
    exists: (path: string, callback: Callback) => void device.later(() => callback(fileAt(path).$exists())),
  };
  for (const [name, call] of Object.entries(calls)) {
    fs[`${name}Sync`] = call;
    fs[name] = (...args: unknown[]): void => {
      const callback = args.pop();
      if (typeof callback !== 'function')
        throw realm.error(`fs.${name} needs a callback as its last argument`);
      device.later(() => {
        let result: unknown;
        try {
          result = call(...args);
        } catch (error) {
          return void callback(error);
        }
        callback(null, result);
      });
    };
  }
  return fs;
}
