import type { Attributes } from '../backbone/types';
import type { Dictionary } from '../xhr';

/** One request, without the config's headers and parameters, which may be credentials. */
export interface Plan {
  method: string;
  url: string;
  query?: Dictionary;
  /** Paging parameters, which beat all others. */
  page?: Dictionary;
  /** The records on the pages before this one. */
  seen?: number;
  body?: unknown;
  reading?: boolean;
  /** A link from the server: it is complete, and gets no credentials if it leaves this origin. */
  linkFrom?: string;
}

/** One page of a list, and the request for the next. */
export interface Page {
  payload?: unknown;
  /** Undefined for an empty reply. */
  records?: Attributes[];
  next?: Plan;
}
