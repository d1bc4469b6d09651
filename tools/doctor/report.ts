/** One thing that was checked. With a `mend`, it is a fault. */
export interface Finding {
  says: string;
  mend?: string;
}

export const format = ({ says, mend }: Finding): string =>
  mend ? `FAULT ${says}\n      To mend: ${mend}` : `ok    ${says}`;
