// Find a student's worksheet in the page, and decrypt it. `worksheet_page.py` stored it there.
import { pbkdf2 } from "./hashing.js";

/**
 * @typedef {{salt: string, rounds: number, parts: Record<string, string>}} ClassData
 * @typedef {{code: string, html: string, notebook: string}} Worksheet
 */

/** @param {string} text */
const utf8 = (text) => new TextEncoder().encode(text);
/** @param {Uint8Array} bytes */
const toBase64 = (bytes) => btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));

/** @param {ClassData} data @param {string} password @param {number} rounds */
function decrypt(data, password, rounds) {
  const key = pbkdf2(utf8(password), utf8(data.salt), rounds);
  const label = toBase64(pbkdf2(key, utf8("label"), 1, 12));
  if (!Object.hasOwn(data.parts, label)) return null;
  const encrypted = atob(data.parts[label]);
  const stream = pbkdf2(key, utf8("stream"), 1, encrypted.length);
  return stream.map((byte, index) => byte ^ encrypted.charCodeAt(index));
}

/** The same rule as `_password` in `worksheet_page.py`. @param {string} id */
function passwordOf(id) {
  const tidy = id.normalize("NFC").trim().replace(/\s+/g, " ");
  return tidy.toLowerCase().replace(/^0+/, "");
}

/** @param {ClassData} data @param {string} id @returns {Promise<Worksheet | null>} */
export async function findWorksheet(data, id) {
  const codeBytes = decrypt(data, passwordOf(id), data.rounds);
  if (!codeBytes) return null;
  const code = new TextDecoder().decode(codeBytes);
  const packed = decrypt(data, code, 1);
  if (!packed) return null;

  const unpacked = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
  const { html, notebook, pictures } = await new Response(unpacked).json();
  /** @param {string} text */
  const withPictures = (text) =>
    text.replace(/(?<=svg\+xml;base64,)#(\d+)/g, (_, index) => toBase64(utf8(pictures[index])));
  return { code, html: withPictures(html), notebook: withPictures(notebook) };
}
