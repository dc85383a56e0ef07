import { createCipheriv } from "node:crypto";
import { expect, test } from "vitest";
import { BlockCipher } from "../../runtime/scalars/strings/aes/block.js";
import { MODES } from "../../runtime/scalars/strings/aes/modes.js";
import { checkQuery, fails } from "../support/sql.js";

const bytesOf = (length: number, step: number) =>
  Uint8Array.from({ length }, (_, index) => (index + 1) * step);

test.each([...MODES])("%s agrees with OpenSSL", (name, mode) => {
  for (const key of [16, 24, 32].map((length) => bytesOf(length, 37))) {
    for (const plain of [0, 1, 16, 45].map((length) => bytesOf(length, 91))) {
      const input = { cipher: new BlockCipher(key), iv: bytesOf(mode.ivLength, 5), aad: bytesOf(19, 3) };
      const peer = createCipheriv(`aes-${8 * key.length}-${name.toLowerCase()}`, key, input.iv);
      if (name === "GCM") peer.setAAD(input.aad);
      const sealed = [...peer.update(plain), ...peer.final(), ...(name === "GCM" ? peer.getAuthTag() : [])];
      expect([...mode.encrypt(plain, input)]).toEqual(sealed);
      expect(mode.decrypt(Uint8Array.from(sealed), input)).toEqual(plain);
    }
  }
});

const KEY = "'sixteen byte key'";

test.each([
  ["aes_encrypt('a', 'b')", "INVALID_PARAMETER_VALUE.AES_KEY_LENGTH"],
  [`aes_encrypt('a', ${KEY}, 'GCM', 'PKCS')`, "UNSUPPORTED_FEATURE.AES_MODE"],
  [`aes_encrypt('a', ${KEY}, 'ECB', 'PKCS', X'01')`, "UNSUPPORTED_FEATURE.AES_MODE_IV"],
  [`aes_encrypt('a', ${KEY}, 'CBC', 'PKCS', X'01')`, "INVALID_PARAMETER_VALUE.AES_IV_LENGTH"],
  [
    `aes_decrypt(aes_encrypt('a', ${KEY}), ${KEY}, 'GCM', 'NONE', 'other')`,
    "INVALID_PARAMETER_VALUE.AES_CRYPTO_ERROR",
  ],
])("%s fails", (call, errorClass) => checkQuery(`SELECT ${call}`, fails(errorClass)));

test("every row gets its own IV, also where its input has few values", () =>
  checkQuery(
    `SELECT count(DISTINCT hex(aes_encrypt(text, ${KEY}))) FROM VALUES ${Array(100).fill("'a'").join()} AS t(text)`,
    "100",
  ));
