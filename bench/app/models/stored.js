exports.definition = {
  config: {
    columns: { id: 'INTEGER PRIMARY KEY', title: 'TEXT', author: 'TEXT', year: 'INTEGER', price: 'REAL' },
    adapter: { type: 'sql', collection_name: 'stored', idAttribute: 'id' },
  },
};
