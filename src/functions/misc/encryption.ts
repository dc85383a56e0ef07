import { concatBytes } from "../../../runtime/scalars/collections/arrays.js";
import { QueryError } from "../../../runtime/errors.js";
import { BlockCipher } from "../../../runtime/scalars/strings/aes/block.js";
import { type Mode, MODES } from "../../../runtime/scalars/strings/aes/modes.js";
import { BINARY, STRING } from "../../types/data-type.js";
import { scalar } from "../../expressions/declaration.js";
import { Literal } from "../../expressions/literal.js";
import { optional } from "../../expressions/parameters.js";

const CIPHER_PARAMETERS = {
  input: BINARY,
  key: BINARY,
  mode: optional(STRING, new Literal("GCM", STRING)),
  padding: optional(STRING, new Literal("DEFAULT", STRING)),
};
const EMPTY_BY_DEFAULT = optional(BINARY, new Literal("", STRING));

function cipherFor(key: Uint8Array): BlockCipher {
  if ([16, 24, 32].includes(key.length)) return new BlockCipher(key);
  throw new QueryError(
    "INVALID_PARAMETER_VALUE.AES_KEY_LENGTH",
    `An AES key has 16, 24 or 32 bytes, not ${key.length}.`,
  );
}

function modeFor(name: string, padding: string, aad: Uint8Array): Mode {
  const mode = MODES.get(name.toUpperCase());
  if (mode === undefined || !["DEFAULT", mode.padding].includes(padding.toUpperCase())) {
    throw new QueryError(
      "UNSUPPORTED_FEATURE.AES_MODE",
      `AES has no mode '${name}' with the padding '${padding}'.`,
    );
  }
  if (aad.length > 0 && name.toUpperCase() !== "GCM") {
    throw new QueryError(
      "UNSUPPORTED_FEATURE.AES_MODE_AAD",
      `The mode '${name}' cannot authenticate additional data.`,
    );
  }
  return mode;
}

function initialVector(given: Uint8Array, { ivLength }: Mode, modeName: string): Uint8Array {
  if (given.length === 0) return crypto.getRandomValues(new Uint8Array(ivLength));
  if (given.length === ivLength) return given;
  throw new QueryError(
    ivLength === 0 ? "UNSUPPORTED_FEATURE.AES_MODE_IV" : "INVALID_PARAMETER_VALUE.AES_IV_LENGTH",
    `The mode '${modeName}' takes an IV of ${ivLength} bytes, not ${given.length}.`,
  );
}

function decrypt(
  input: Uint8Array,
  key: Uint8Array,
  modeName: string,
  padding: string,
  aad: Uint8Array,
): Uint8Array {
  const cipher = cipherFor(key);
  const mode = modeFor(modeName, padding, aad);
  const iv = input.subarray(0, mode.ivLength);
  const plain =
    iv.length === mode.ivLength ? mode.decrypt(input.subarray(iv.length), { cipher, iv, aad }) : null;
  if (plain !== null) return plain;
  throw new QueryError(
    "INVALID_PARAMETER_VALUE.AES_CRYPTO_ERROR",
    `These ${input.length} bytes were not encrypted with this key in the mode '${modeName}'.`,
  );
}

export const aesEncrypt = scalar({
  name: "aes_encrypt",
  doc: "Encrypts with AES in the mode GCM, CBC or ECB. The result begins with the IV, which is random unless it is given.",
  examples: [["length(aes_encrypt('ore', 'sixteen byte key'))", "31"]],
  foldsLate: true,
  parameters: { ...CIPHER_PARAMETERS, iv: EMPTY_BY_DEFAULT, aad: EMPTY_BY_DEFAULT },
  returns: BINARY,
  evaluate(
    input: Uint8Array,
    key: Uint8Array,
    modeName: string,
    padding: string,
    givenIv: Uint8Array,
    aad: Uint8Array,
  ) {
    const cipher = cipherFor(key);
    const mode = modeFor(modeName, padding, aad);
    const iv = initialVector(givenIv, mode, modeName);
    return concatBytes([iv, mode.encrypt(input, { cipher, iv, aad })]);
  },
});

export const aesDecrypt = scalar({
  name: "aes_decrypt",
  doc: "Undoes `aes_encrypt`.",
  examples: [["aes_decrypt(aes_encrypt('ore', 'sixteen byte key'), 'sixteen byte key')", "ore"]],
  foldsLate: true,
  parameters: { ...CIPHER_PARAMETERS, aad: EMPTY_BY_DEFAULT },
  returns: BINARY,
  evaluate: decrypt,
});

export const tryAesDecrypt = scalar({
  name: "try_aes_decrypt",
  doc: "`aes_decrypt`, but NULL where that fails.",
  examples: [["try_aes_decrypt('ore', 'sixteen byte key')", "NULL"]],
  foldsLate: true,
  parameters: { ...CIPHER_PARAMETERS, aad: EMPTY_BY_DEFAULT },
  returns: BINARY,
  nullable: true,
  evaluate(...args: Parameters<typeof decrypt>) {
    try {
      return decrypt(...args);
    } catch (error) {
      if (error instanceof QueryError) return null;
      throw error;
    }
  },
});
