exports.definition = require('/nitinol/wordpress').definition({ site: Ti.App.Properties.getString('site') });
