// The topics share this file so that each site boots once.
const { describeSites } = require('../support/wordpress');
const { useSitePlugin } = require('./roles/phone');

describeSites((wordpress) => {
  useSitePlugin(wordpress);
  describe('reading', () => require('./roles/reading')(wordpress));
  describe('writes', () => require('./roles/writes')(wordpress));
  describe('forms', () => require('./roles/forms')(wordpress));
  describe('lost creates', () => require('./roles/lost-creates')(wordpress));
  describe('refusals', () => require('./roles/refusals')(wordpress));
  describe('uploads', () => require('./roles/uploads')(wordpress));
});
