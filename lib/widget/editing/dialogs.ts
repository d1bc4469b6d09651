import type { Scope } from '../scope';
import { text } from '../texts';

/** Resolves to the index of the user's choice, or to -1 if the scope ends first. */
function choose(dialog: Titanium.UI.AlertDialog | Titanium.UI.OptionDialog, scope: Scope): Promise<number> {
  return new Promise((resolve) => {
    let answered = false;
    const stopListening = scope.listen(dialog, 'click', ({ index }: { index: number }) => {
      answered = true;
      resolve(index);
      finish();
    });
    const finish = scope.onClose(() => {
      stopListening();
      if (!answered) dialog.hide();
      resolve(-1);
    });
    dialog.show();
  });
}

export async function confirmDelete(question: string, scope: Scope): Promise<boolean> {
  const dialog = Ti.UI.createAlertDialog({
    title: question,
    buttonNames: [text('delete'), text('cancel')],
    destructive: 0,
    cancel: 1,
    // Without this, iOS dismisses it without a `click` when the app is suspended.
    persistent: true,
  });
  return (await choose(dialog, scope)) === 0;
}

/** A row's menu. Resolves to the index of the choice, or to -1 for none. */
export async function offer(
  title: string | undefined,
  choices: string[],
  lastDeletes: boolean,
  scope: Scope,
): Promise<number> {
  const cancel = choices.length;
  const options = [...choices, text('cancel')];
  const dialog = Ti.UI.createOptionDialog({
    title,
    options,
    cancel,
    ...(lastDeletes && { destructive: cancel - 1 }),
  });
  const index = await choose(dialog, scope);
  return index < cancel ? index : -1;
}
