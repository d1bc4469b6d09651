/** One thing that was checked. With a `mend`, it is a fault. */
export interface Finding {
  says: string;
  mend?: string;
  /** It could not be told, which is no fault. */
  unknown?: boolean;
}

export const format = ({ says, mend, unknown }: Finding): string =>
  mend ? `FAULT ${says}\n      To mend: ${mend}` : `${unknown ? '?    ' : 'ok   '} ${says}`;
