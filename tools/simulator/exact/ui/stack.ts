import type { Device } from '../../device';
import type { View } from './view';

const stacks = new WeakMap<Device, View[]>();

/** A device's open top-level windows and dialogs, the topmost last. */
export function stackOf(device: Device): View[] {
  if (!stacks.has(device)) stacks.set(device, []);
  return stacks.get(device)!;
}
