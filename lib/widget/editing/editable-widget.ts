import { handled } from '../../backbone/runtime';
import type { Binding } from '../binding';
import { ANDROID } from '../platform';
import type { Scope } from '../scope';
import type { Props, WidgetApi } from '../types';
import { RowsWidget } from '../widget';
import type { BoundRows } from './bound-rows';
import { Deleter, type DeleterHost } from './deleter';
import { Editor } from './editor';
import { Modes } from './modes';
import type { Rows } from './rows';
import { Selection } from './selection';
import type { EditingApi, EditOptions, ModeOptions } from './types';

/** Adds editing to a widget. The table and the list bring only what their native views do differently. */
export abstract class EditableWidget<Settings extends EditOptions, Bound extends BoundRows = BoundRows>
  extends RowsWidget<Settings>
  implements DeleterHost
{
  readonly modes = new Modes();
  readonly deleter: Deleter = new Deleter(this);
  readonly selection: Selection = new Selection(
    () => this.rows,
    (selection) => this.events.emit('select', { selection }),
  );
  bound?: Bound;

  /** For error messages. */
  protected abstract readonly name: string;
  abstract get rows(): Rows;
  abstract deletable(handles: unknown[]): Map<unknown, Props>;
  abstract setModes(changes: ModeOptions): void;
  /** Call after any change to the native rows. */
  abstract afterRowsChange(): void;
  protected abstract createBoundRows(binding: Binding, editor: Editor): Bound;
  /** The app's own rows that a native search is sure to leave visible. */
  protected abstract visiblePlainRows(): unknown[];

  get editor(): Editor {
    if (!this.bound) throw new Error(`${this.name}: this needs a collection; call setCollection first`);
    return this.bound.editor;
  }

  /** While rows can move, a long press starts a drag. */
  get offersDelete(): boolean {
    return (this.settings.longPressDelete ?? ANDROID) && this.modes.canDelete && !this.modes.canMove;
  }

  protected override afterBind(binding: Binding, scope: Scope): void {
    const editor = new Editor(binding.collection, this.settings, scope, (error, action, model) =>
      this.events.emit('error', { error, action, model }),
    );
    binding.beforeFlush = () => editor.sortIfDue();
    this.bound = this.createBoundRows(binding, editor);
    this.selection.forget();
    scope.onClose(() => (this.bound = undefined));
  }

  override sharedApi(): EditingApi<Props> {
    const { selection } = this;
    const mode =
      (name: 'editing' | 'moving') =>
      (on?: boolean): boolean => {
        if (on !== undefined) this.setModes({ [name]: on });
        return this.modes[name];
      };
    const api: Omit<EditingApi<Props>, keyof WidgetApi> = {
      editing: mode('editing'),
      moving: mode('moving'),
      selecting(on) {
        if (on !== undefined) selection.turn(Boolean(on));
        return selection.isOn;
      },
      selectAll: () => {
        // A search or a change from this same moment counts too.
        this.binding?.flush();
        selection.turn(true);
        selection.check(this.binding?.allEntries() ?? this.visiblePlainRows(), true);
      },
      getSelection: () => selection.values(),
      deleteSelected: () => handled(this.deleter.delete(selection.handles())),
      add: (attributes, { at } = {}) => handled(this.editor.add(attributes, at)),
    };
    return { ...super.sharedApi(), ...api } as EditingApi<Props>;
  }
}
