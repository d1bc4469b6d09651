/** As in each widget's i18n/en/strings.xml, because iOS does not fall back to that file from another language. */
export const ENGLISH = {
  loading: 'Loading…',
  empty: 'Nothing here yet',
  no_matches: 'No matches',
  error: 'Could not load. Tap to try again.',
  more: 'Load more',
  end: 'No more to load',
  stale: 'Offline, showing saved data',
  partial: 'Offline, showing saved data. Some may be missing.',
  search: 'Search',
  pending: 'Not sent yet',
  untitled: '(no title)',
  locked: 'Protected by a password',
  failed: 'Could not be sent',
  delete: 'Delete',
  cancel: 'Cancel',
  confirm_one: 'Delete this row?',
  confirm_many: 'Delete the selected rows?',
  rename: 'Name',
};

export const text = (name: keyof typeof ENGLISH): string => L(`nitinol_${name}`, ENGLISH[name]);
