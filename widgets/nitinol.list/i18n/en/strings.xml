<?xml version="1.0" encoding="UTF-8"?>
<resources>
  <string name="nitinol_loading">Loading…</string>
  <string name="nitinol_empty">Nothing here yet</string>
  <string name="nitinol_no_matches">No matches</string>
  <string name="nitinol_error">Could not load. Tap to try again.</string>
  <string name="nitinol_more">Load more</string>
  <string name="nitinol_end">No more to load</string>
  <string name="nitinol_stale">Offline, showing saved data</string>
  <string name="nitinol_partial">Offline, showing saved data. Some may be missing.</string>
  <string name="nitinol_search">Search</string>
  <string name="nitinol_pending">Not sent yet</string>
  <string name="nitinol_untitled">(no title)</string>
  <string name="nitinol_locked">Protected by a password</string>
  <string name="nitinol_failed">Could not be sent</string>
  <string name="nitinol_delete">Delete</string>
  <string name="nitinol_cancel">Cancel</string>
  <string name="nitinol_confirm_one">Delete this row?</string>
  <string name="nitinol_confirm_many">Delete the selected rows?</string>
</resources>
