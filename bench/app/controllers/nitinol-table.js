$.widget.setCollection($.rows, {
  searchable: $.args.searchable,
  row: (model) => ({ title: model.get('title') }),
});
