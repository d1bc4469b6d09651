import { text, type Props, type Scope } from '../../../lib/widget';

function choose(dialog: Titanium.UI.AlertDialog | Titanium.UI.OptionDialog, scope: Scope): Promise<boolean> {
  return new Promise((resolve) => {
    let answered = false;
    const stopListening = scope.listen(dialog, 'click', ({ index }: Props) => {
      answered = true;
      resolve(index === 0);
      finish();
    });
    const finish = scope.onClose(() => {
      stopListening();
      if (!answered) dialog.hide();
      resolve(false);
    });
    dialog.show();
  });
}

const buttons = (): string[] => [text('delete'), text('cancel')];

export const confirmDelete = (question: string, scope: Scope): Promise<boolean> =>
  choose(
    // Unless it is persistent, iOS dismisses it without a `click` when the app is suspended.
    Ti.UI.createAlertDialog({
      title: question,
      buttonNames: buttons(),
      destructive: 0,
      cancel: 1,
      persistent: true,
    }),
    scope,
  );

export const offerDelete = (title: string | undefined, scope: Scope): Promise<boolean> =>
  choose(Ti.UI.createOptionDialog({ title, options: buttons(), destructive: 0, cancel: 1 }), scope);
