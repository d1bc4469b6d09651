exports.definition = {
  config: {
    URL: Ti.App.Properties.getString('URL'),
    adapter: { type: 'restapi' },
    paging: { size: 20 },
    offline: true,
  },
};
