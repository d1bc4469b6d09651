import type { Model } from '../../../lib/backbone/types';
import {
  Scope,
  styled,
  text,
  type Controller,
  type Entry,
  type Palette,
  type Props,
} from '../../../lib/widget';

/** The text field that stands in for a row while it is being renamed. */
export class Renamer {
  entry?: Entry;
  /** Whether the row has yet to be scrolled to. A field that is off the screen cannot take the keyboard. */
  isHidden = false;
  private draft = '';
  private field = new Scope();

  constructor(
    private readonly controller: Controller,
    private readonly redraw: (model: Model) => void,
    private readonly onDone: (model: Model, value: string) => void,
  ) {}

  open(entry: Entry, value: unknown): void {
    this.close(true);
    this.entry = entry;
    this.isHidden = true;
    this.draft = String(value ?? '');
    this.redraw(entry.model);
  }

  close(keep: boolean): void {
    const { entry } = this;
    this.entry = undefined;
    this.field.close();
    if (!entry) return;
    this.redraw(entry.model);
    if (keep && this.draft.trim()) this.onDone(entry.model, this.draft.trim());
  }

  /** The draft outlives the row, which a change to its model makes again. */
  createRow(palette: Palette): Props {
    this.field.close();
    const scope = (this.field = new Scope());
    const field = Ti.UI.createTextField(
      styled(this.controller, 'nitinolRename', {
        value: this.draft,
        left: 16,
        right: 16,
        height: 44,
        color: palette.text,
        accessibilityLabel: text('rename'),
        returnKeyType: Ti.UI.RETURNKEY_DONE,
      }),
    );
    scope.listen(field, 'change', ({ value }: { value: string }) => (this.draft = value));
    for (const event of ['return', 'blur']) {
      scope.listen(field, event, ({ value }: { value: string }) => {
        // On iOS a last autocorrection comes with these, before its `change`.
        this.draft = value ?? this.draft;
        this.close(true);
      });
    }
    const stopWaiting = scope.listen(field, 'postlayout', () => {
      stopWaiting();
      field.focus();
    });
    const row = Ti.UI.createTableViewRow({ height: 52, editable: false, moveable: false });
    row.add(field);
    return row;
  }
}
