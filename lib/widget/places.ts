/** Where a row is, in the words of a ListView. */
export interface Place {
  sectionIndex: number;
  itemIndex: number;
}

/** The index across sections of these sizes. */
export const indexAt = (sizes: number[], { sectionIndex, itemIndex }: Place): number =>
  sizes.slice(0, sectionIndex).reduce((sum, size) => sum + size, itemIndex);

export function placeOf(sizes: number[], index: number): Place {
  let [sectionIndex, itemIndex] = [0, index];
  while (itemIndex >= sizes[sectionIndex]) itemIndex -= sizes[sectionIndex++];
  return { sectionIndex, itemIndex };
}
