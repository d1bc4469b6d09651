import type { Model } from '../../../lib/backbone/types';
import { report, text, type Props } from '../../../lib/widget';
import type { ListBindOptions, SwipeAction } from './options';

/** The identifier of the widget's own Delete among the app's actions. */
export const DELETE = 'nitinolDelete';

export const deleteAction = (): SwipeAction => ({
  identifier: DELETE,
  title: text('delete'),
  color: '#d93025',
});

function checkActions(actions: unknown): void {
  if (
    !Array.isArray(actions) ||
    !actions.every((action) => action?.title && typeof action.title === 'string')
  )
    throw new TypeError('nitinol.list: swipeActions must be, or return, an array of objects with a title');
}

export function checkSwipeActions({ swipeActions }: ListBindOptions = {}): void {
  if (swipeActions && typeof swipeActions !== 'function') checkActions(swipeActions);
}

/** The app's actions for a model or an item. A function that fails costs the row only its actions. */
export function actionsFor({ swipeActions }: ListBindOptions, row: Props): SwipeAction[] {
  if (!swipeActions) return [];
  try {
    const actions = (typeof swipeActions === 'function' ? swipeActions(row as Model) : swipeActions) || [];
    checkActions(actions);
    return actions.map(({ title, identifier, color }) => ({
      title,
      identifier: String(identifier ?? title),
      ...(color && { color }),
    }));
  } catch (error) {
    report('swipeActions', error);
    return [];
  }
}
