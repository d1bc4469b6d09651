$.widget.setCollection($.rows, {
  searchable: $.args.searchable,
  item: (model) => ({ properties: { title: model.get('title') } }),
});
