// SHA-256 (FIPS 180-4), HMAC (RFC 2104) and PBKDF2 (RFC 8018).
// The browser has these in crypto.subtle, but not for a page that is served over plain http.

const BLOCK_BYTES = 64;
const HASH_BYTES = 32;

/** @type {number[]} */
const PRIMES = [];
for (let number = 2; PRIMES.length < 64; number++) {
  if (PRIMES.every((prime) => number % prime)) PRIMES.push(number);
}
/** The first 32 bits after the point. @param {number} root */
const fractionBits = (root) => Math.floor((root % 1) * 2 ** 32);
const INITIAL_STATE = Int32Array.from(PRIMES.slice(0, 8), (p) => fractionBits(Math.sqrt(p)));
const ROUND_CONSTANTS = Int32Array.from(PRIMES, (p) => fractionBits(Math.cbrt(p)));
const schedule = new Int32Array(64);

/** @param {number} word @param {number} bits */
const rotate = (word, bits) => (word >>> bits) | (word << (32 - bits));

/** Mix one block into the state. @param {Int32Array} state @param {DataView} message
 * @param {number} start */
function compress(state, message, start) {
  for (let t = 0; t < 16; t++) schedule[t] = message.getInt32(start + 4 * t);
  for (let t = 16; t < 64; t++) {
    const early = schedule[t - 15];
    const late = schedule[t - 2];
    const sigma0 = rotate(early, 7) ^ rotate(early, 18) ^ (early >>> 3);
    const sigma1 = rotate(late, 17) ^ rotate(late, 19) ^ (late >>> 10);
    schedule[t] = schedule[t - 16] + sigma0 + schedule[t - 7] + sigma1;
  }
  let [a, b, c, d, e, f, g, h] = state;
  for (let t = 0; t < 64; t++) {
    const sum0 = rotate(a, 2) ^ rotate(a, 13) ^ rotate(a, 22);
    const sum1 = rotate(e, 6) ^ rotate(e, 11) ^ rotate(e, 25);
    const choice = (e & f) ^ (~e & g);
    const majority = (a & b) ^ (a & c) ^ (b & c);
    const mixed = h + sum1 + choice + ROUND_CONSTANTS[t] + schedule[t];
    h = g;
    g = f;
    f = e;
    e = (d + mixed) | 0;
    d = c;
    c = b;
    b = a;
    a = (mixed + sum0 + majority) | 0;
  }
  [a, b, c, d, e, f, g, h].forEach((word, index) => (state[index] += word));
}

/** The hash of two byte strings, joined. @param {Uint8Array} first @param {Uint8Array} second */
function sha256(first, second = new Uint8Array()) {
  const length = first.length + second.length;
  const padded = new Uint8Array(Math.ceil((length + 9) / BLOCK_BYTES) * BLOCK_BYTES);
  padded.set(first);
  padded.set(second, first.length);
  padded[length] = 0x80;
  const view = new DataView(padded.buffer);
  view.setUint32(padded.length - 4, 8 * length);

  const state = INITIAL_STATE.slice();
  for (let start = 0; start < padded.length; start += BLOCK_BYTES) compress(state, view, start);
  state.forEach((word, index) => view.setInt32(4 * index, word));
  return padded.subarray(0, HASH_BYTES);
}

/** @param {Uint8Array} key @returns {(message: Uint8Array) => Uint8Array} */
function hmacWith(key) {
  const block = new Uint8Array(BLOCK_BYTES);
  block.set(key.length > BLOCK_BYTES ? sha256(key) : key);
  const inner = block.map((byte) => byte ^ 0x36);
  const outer = block.map((byte) => byte ^ 0x5c);
  return (message) => sha256(outer, sha256(inner, message));
}

/** The same bytes as Python's `hashlib.pbkdf2_hmac("sha256", ...)`.
 * @param {Uint8Array} password @param {Uint8Array} salt @param {number} rounds */
export function pbkdf2(password, salt, rounds, length = HASH_BYTES) {
  const hmac = hmacWith(password);
  const blocks = Math.ceil(length / HASH_BYTES);
  const result = new Uint8Array(blocks * HASH_BYTES);
  for (let block = 0; block < blocks; block++) {
    /** @type {Uint8Array} */
    let link = new Uint8Array([...salt, 0, 0, 0, 0]);
    new DataView(link.buffer).setUint32(salt.length, block + 1);
    for (let round = 0; round < rounds; round++) {
      link = hmac(link);
      for (let i = 0; i < HASH_BYTES; i++) result[block * HASH_BYTES + i] ^= link[i];
    }
  }
  return result.subarray(0, length);
}
