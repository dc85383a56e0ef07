/** Windows-1252, and how to tell text in it from text in the other legacy encodings, whose bytes it also accepts. */

/** From 0x80 to 0x9F, where it differs from Latin-1. Some versions of Node confuse the two. */
const FROM_0X80 = "€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ";

export function decodeWindows1252(bytes: Uint8Array, start: number, end: number): string {
  let text = "";
  for (let position = start; position < end; position++) {
    const byte = bytes[position];
    text += byte >= 0x80 && byte < 0xa0 ? FROM_0X80[byte - 0x80] : String.fromCharCode(byte);
  }
  return text;
}

/** Western text has its accented letters among plain ones; other scripts fill whole words with high bytes. */
export function isOtherScript(text: string): boolean {
  return /[^\0-\x7f]{4}|\ufffd/.test(text);
}

const LETTER = "A-Za-zÀ-ÖØ-öø-ÿ";
const LOWER = "a-zß-öø-ÿ";
const CONSONANT = "b-df-hj-np-tv-xz";

/** What no Western European language writes. Each has a word that it catches. */
const MISSPELLINGS = new RegExp(
  [
    // Letters that come out as signs.
    `[${LETTER}][‚ƒ„†‡ˆ‰‹›˜“”¡¢£¤¥¦§¨¬¯±³¶¸¹¼¾¿÷][${LETTER}]`, // Długa, and Straße from a Mac
    `[${LOWER}][‚ƒ„ˆ‹˜¥¯¨¸]|¤`, // café from DOS, and the euro of Latin-9
    `[£¥¯¦‡ƒ](?![mb]illion)[${LOWER}]{3}`, // Łukasz
    `[aeiouyó]³`, // Paweł
    `(?:[${LOWER}]{2}|[AEIOUaeiou])º[${LOWER}]`, // Iaşi
    `[a-z]{2}(?<!qu|ll)’a(?![${LETTER}])|[a-z]{2}(?:—n|–[ao]s?)(?![${LETTER}])`, // María, León and España from a Mac
    // Capitals in the place of small letters or of quotes.
    `[${LOWER}][ŠŒŽŸÐÒÓÕ]|[${LETTER}][ŠŒŽŸ][a-z]`, // café and Zürich from a Mac
    `[${CONSONANT}${CONSONANT.toUpperCase()}][šœ](?![aeiouyáéíktlpc])`, // Köln from a Mac
    // Letters beside which they never stand.
    `[ìù][${LETTER}]|eò|[Èè][aeiouáí]`, // město, Plzeň, České
    `ø[${LETTER}]*[áíýšžè]|[áíýšžè][${LETTER}]*ø`, // Dvořák
    `[${LOWER}]ñ(?![aeiouáéíóú])|iæ(?![${LETTER}])`, // Poznań, Petrović
    `õ[${CONSONANT}]|ã[b-df-hj-lpqrt-y]`, // Győr, Bacău
    `[aeiuyöüý]þ(?![aiíjóuæ])|ý[a-z]+[ýþ]|ð[bd]?ý|y[a-z]+ý|Ý[lnsz]|Ð[${LOWER}]|[çü][${LETTER}]*[ýþð]`, // Ayşe, İzmir, Šiauliai
  ].join("|"),
);

/** Two or three accented letters alone, as Russian's нет comes out. */
const SHORT_WORD = new RegExp(`(?<![${LETTER}])[À-ÖØ-öø-ÿ]{2,3}(?![${LETTER}])`);
const ONE_LANGUAGE = /^([äöüßé]+|[åäöæø]+|[àâçéèêëù]+|[áéíóúñ]+|[ãõç]+|þ.+)$/i;

export function isMisspelled(text: string): boolean {
  const word = SHORT_WORD.exec(text)?.[0];
  return MISSPELLINGS.test(text) || (word !== undefined && !ONE_LANGUAGE.test(word));
}
