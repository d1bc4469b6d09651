/** A File in the app's data, with the bytes that `base64` stands for. */
function fileIn(app, name, base64) {
  const file = app.Ti.Filesystem.getFile(app.Ti.Filesystem.applicationDataDirectory, name);
  file.write(app.Ti.Utils.base64decode(base64));
  return file;
}

module.exports = { fileIn };
