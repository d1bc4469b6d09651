$.widget.setCollection($.rows, { item: (model) => ({ properties: { title: model.get('title') } }) });
