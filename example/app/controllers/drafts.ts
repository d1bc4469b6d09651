import { followTheme } from '../lib/theme';

declare const $: Nitinol.Controller<{
  bar: Titanium.UI.View;
  edit: Titanium.UI.Button;
  table: Nitinol.Table;
}>;

export function toggleEditing(): void {
  $.edit.title = $.table.editing(!$.table.editing()) ? 'Done' : 'Edit';
}

export function addDraft(): void {
  // A refusal also arrives as the table's `error` event.
  $.table.add({ title: 'Untitled', status: 'draft' }, { at: 0 }).then(
    (model) => $.table.rename(model),
    () => {},
  );
}

export function renameDraft({ model }: { model: Nitinol.Model }): void {
  $.table.rename(model);
}

export function explain({ error }: { error: Error }): void {
  alert(error.message);
}

export const cleanup = followTheme(({ background }) => ($.bar.backgroundColor = background));
