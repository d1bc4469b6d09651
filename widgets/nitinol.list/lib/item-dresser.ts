import { ANDROID, type Modes, type Props } from '../../../lib/widget';
import { refuses } from './templates';
import type { SwipeAction } from './options';
import { deleteAction } from './swipe-actions';

/** An item opts out in the table's word or in the ListView's. */
const optsOut = (item: Props, name: string, nativeName: string): boolean =>
  refuses(item[name]) || refuses(item.properties?.[name]) || refuses(item.properties?.[nativeName]);

export const isDeletable = (item: Props): boolean => !optsOut(item, 'editable', 'canEdit');

export const withProperties = (item: Props, properties: Props): Props =>
  Object.keys(properties).length ? { ...item, properties: { ...item.properties, ...properties } } : item;

/** Knows what the widget adds to the app's items: permissions, swipe buttons and the look of a selection. */
export class ItemDresser {
  constructor(
    private readonly modes: Modes,
    private readonly actionsFor: (row: Props) => SwipeAction[],
    /** More for a checked item on iOS, which hides check marks while the list is edited. */
    private readonly tint: () => Props,
  ) {}

  /** The properties to add to an item. `row` is what the app knows it as. */
  extras(item: Props, row: Props, checked: boolean): Props {
    const { canDelete, canMove, editing, moving } = this.modes;
    const extras: Props = {};
    if (canDelete) extras.canEdit = isDeletable(item);
    // On Android the handle for dragging would replace the check mark.
    if (canMove) extras.canMove = !optsOut(item, 'moveable', 'canMove') && !(ANDROID && checked);
    if (checked)
      Object.assign(extras, !ANDROID && this.tint(), { accessoryType: Ti.UI.LIST_ACCESSORY_TYPE_CHECKMARK });
    if (ANDROID) return extras;

    // While a list is edited, iOS puts a red minus on every item with `canEdit`.
    const showsMinus = editing || moving;
    const actions = showsMinus && !extras.canEdit ? [] : this.actionsFor(row);
    if (!actions.length) return extras;
    // Buttons take the place of the native Delete, and show only with `canEdit`.
    return { ...extras, canEdit: true, editActions: extras.canEdit ? [deleteAction(), ...actions] : actions };
  }
}
