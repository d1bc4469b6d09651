import type { Props, Scope } from '../../../lib/widget';

const sum = (sizes: number[]): number => sizes.reduce((total, size) => total + size, 0);

function placeOf(sizes: number[], index: number): { sectionIndex: number; itemIndex: number } {
  let [sectionIndex, itemIndex] = [0, index];
  while (itemIndex >= sizes[sectionIndex]) itemIndex -= sizes[sectionIndex++];
  return { sectionIndex, itemIndex };
}

/** Tells when the user nears the end of a list. */
export class Markers {
  private sizes: number[] = [];
  /** The index of the first item that counts as near the end. */
  private threshold = 0;
  private placed = '';
  private due = false;

  constructor(
    private readonly list: Titanium.UI.ListView,
    scope: Scope,
    onReached: () => void,
  ) {
    scope.listen(list, 'marker', ({ sectionIndex, itemIndex }: Props) => {
      // iOS can keep the markers of an earlier end.
      if (this.due || sum(this.sizes.slice(0, sectionIndex)) + itemIndex < this.threshold) return;
      this.due = true;
      // iOS fires while it draws the item and holds the markers' lock, when the list must not change.
      scope.later(() => {
        this.due = false;
        onReached();
      });
    });
  }

  /** A marker fires only once, so after this the same places are marked again. */
  forget(): void {
    this.placed = '';
  }

  /** `sizes` are the sections' sizes. */
  place(sizes: number[], ahead: number): void {
    const last = sum(sizes) - 1;
    const placed = `${sizes.join()}/${ahead}`;
    if (last < 0 || placed === this.placed) return;
    this.placed = placed;
    this.sizes = sizes;
    this.threshold = Math.max(0, last + 1 - Math.max(1, ahead));
    this.list.setMarker(placeOf(sizes, this.threshold));
    // A marker fires only when its very item is shown, and that one may be above the screen already.
    if (last > this.threshold) this.list.addMarker(placeOf(sizes, last));
  }
}
