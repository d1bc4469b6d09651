$.index.open();
