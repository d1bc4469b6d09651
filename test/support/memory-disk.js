const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

const MEMORY_DISK = '/dev/shm';
const NEEDED_BYTES = 4e9;

/** Tests install packages and run their programs, which a container's small or noexec disk would not allow. */
function isUsable() {
  const probe = path.join(MEMORY_DISK, `nitinol-probe-${process.pid}`);
  try {
    const { bavail, bsize } = fs.statfsSync(MEMORY_DISK);
    fs.writeFileSync(probe, '#!/bin/sh\n', { mode: 0o700, flag: 'wx' });
    return bavail * bsize > NEEDED_BYTES && spawnSync(probe).status === 0;
  } catch {
    return false;
  } finally {
    fs.rmSync(probe, { force: true });
  }
}

/** SQLite makes and removes files for each transaction, so temporary files go to memory unless TMPDIR is set. */
module.exports = () => {
  if (!process.env.TMPDIR && isUsable()) process.env.TMPDIR = MEMORY_DISK;
};
