import type { Tiapp } from '../tiapp';

/**
 * Before SDK 10, a property such as `text` also had `getText()` and `setText()`. For such a name in an app of that
 * time, returns the method. `exists` says whether the proxy can have a property.
 */
export function oldAccessor(
  { sdk = '' }: Tiapp,
  proxy: Record<string, unknown>,
  name: string,
  exists: (property: string) => boolean,
): ((value?: unknown) => unknown) | undefined {
  if (!(parseInt(sdk) < 10) || !/^[gs]et[A-Z]/.test(name)) return undefined;
  const property = name[3].toLowerCase() + name.slice(4);
  if (!exists(property)) return undefined;
  return name.startsWith('get') ? () => proxy[property] : (value) => void (proxy[property] = value);
}
