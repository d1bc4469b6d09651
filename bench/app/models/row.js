// Answers from memory, so that only Backbone and the binding are timed.
exports.definition = {
  extendCollection(Collection) {
    Collection.prototype.sync = (method, collection, options) => options.success(options.records);
  },
};
