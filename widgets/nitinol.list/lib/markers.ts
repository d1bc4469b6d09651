import { indexAt, placeOf, type Place, type Scope } from '../../../lib/widget';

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
    scope.listen(list, 'marker', (place: Place) => {
      // iOS can keep the markers of an earlier end.
      if (this.due || indexAt(this.sizes, place) < this.threshold) return;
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
    const last = sizes.reduce((sum, size) => sum + size, 0) - 1;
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
