import { styled, type Palette } from './look';
import type { Scope } from './scope';
import { text } from './texts';
import type { Controller } from './types';

type Bar = Titanium.UI.SearchBar;

export function createSearchBar(controller: Controller, scope: Scope, onSearch: (text: string) => void): Bar {
  const hint = text('search');
  const bar = Ti.UI.createSearchBar(
    styled(controller, 'nitinolSearch', { hintText: hint, accessibilityLabel: hint }),
  );
  scope.listen(bar, 'change', ({ value }: { value: string }) => onSearch(value));
  scope.listen(bar, 'return', () => bar.blur());
  scope.listen(bar, 'cancel', () => {
    onSearch('');
    bar.blur();
  });
  return bar;
}

export const paintSearchBar = (bar: Bar | undefined, { background, text, muted }: Palette): void =>
  bar?.applyProperties({ barColor: background, color: text, hintTextColor: muted });
