$.widget.setCollection($.rows, { row: (model) => ({ title: model.get('title') }) });
