import type { Place } from '../../../lib/widget';

/** What a ListView says about an item. The indexes ignore a native search. */
export interface ItemEvent extends Place {
  type?: string;
  source?: unknown;
  section?: Titanium.UI.ListSection;
  itemId?: unknown;
}

/** The plain indexes say where the item was. Early Android lists give only where it is now, without a target. */
export interface MoveEvent extends ItemEvent {
  targetSection?: Titanium.UI.ListSection;
  targetSectionIndex?: number;
  targetItemIndex?: number;
}

/** Only on iOS. */
export interface ActionEvent extends ItemEvent {
  /** The button's title. */
  action: string;
  identifier?: string;
}
