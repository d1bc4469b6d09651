/* global redraw -- Alloy makes it from dataFunction */
// eslint-disable-next-line no-unused-vars -- the view names it
function matching(rows) {
  return rows.filter((row) => row.get('title').includes($.bar.value));
}

$.bar.addEventListener('change', () => redraw());
