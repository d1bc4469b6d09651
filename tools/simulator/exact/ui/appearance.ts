import type { Device } from '../../device';
import type { Props } from '../../native';
import { TableRow, TableView } from './table-view';
import type { View } from './view';

/** A check mark shares its place with other marks, and on iOS it is hidden while the table is edited. */
function showsCheck({ device, props: row, parent }: TableRow): boolean {
  const table = parent?.parent?.props ?? {};
  const isEdited = table.editing || table.moving;
  const replaced = device.android
    ? isEdited && (row.moveable ?? table.moveable)
    : isEdited || row.hasChild || row.hasDetail;
  return !replaced && !row.rightImage;
}

/** A view's properties as the platform draws them, where that differs from what the app has set. */
export function appearanceOf(view: View): Props {
  const { device, props } = view;
  if (view instanceof TableView && device.android && props.rowHeight)
    return { ...props, rowHeight: undefined };
  if (!(view instanceof TableRow)) return props;
  const drawn = props.hasCheck && !showsCheck(view) ? { ...props, hasCheck: false } : props;
  return device.android || props.color ? drawn : { ...drawn, color: '#000000' };
}

/** A list's cell on iOS has the system's background, whatever the list's is. */
export const cellDefaults = (device: Device): Props =>
  device.android ? {} : { backgroundColor: device.settings.dark ? '#000000' : '#ffffff' };
