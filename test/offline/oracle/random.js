const { createHash } = require('node:crypto');

/** A seeded source of numbers from 0 to 1. Each `stream` of one seed is independent of the others. */
function randomFrom(seed, stream) {
  const digest = createHash('sha256').update(`${stream} ${seed}`).digest();
  let state = (digest.readUInt32BE() % 2147483646) + 1;
  const next = () => (state = (state * 48271) % 2147483647) / 2147483647;
  return Object.assign(next, {
    chance: (share) => next() < share,
    below: (limit) => Math.floor(next() * limit),
    pick: (list) => list[Math.floor(next() * list.length)],
  });
}

module.exports = { randomFrom };
