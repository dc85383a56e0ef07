/** DuckDB expressions that draw a value for row `i`. The same `salt` and row always give the same value. */

export const draw = (salt, limit, row = "i") => `((hash(${row}, ${salt}) >> 8) % ${limit})::BIGINT`;

export const fullWidth = (salt, row = "i") =>
  `(hash(${row}, ${salt})::HUGEINT - 9223372036854775808)::BIGINT`;

export const fraction = (salt, row = "i") => `(${draw(salt, 1e9, row)} / 1e9)`;

/** A number below `limit`. Small ones are by far the most common, and the tail is long. */
export const skewed = (salt, limit, row = "i") => `floor(pow(${fraction(salt, row)}, 4) * ${limit})::BIGINT`;

/** Each of the strings is more common than the next. */
export const oneOf = (salt, strings, row = "i") =>
  `[${strings.map((text) => `'${text}'`).join(", ")}][1 + floor(pow(${fraction(salt, row)}, 2) * ${strings.length})::INT]`;

export const chance = (salt, share, row = "i") => `(${fraction(salt, row)} < ${share})`;

/** NULL in all but a share of the rows. */
export const sometimes = (salt, share, value, row = "i") =>
  `CASE WHEN ${chance(salt, share, row)} THEN ${value} END`;

export const hexDigits = (salt, count, row = "i") => `left(md5(hash(${row}, ${salt})::VARCHAR), ${count})`;

/** An array of fewer than `limit` elements. `element` is given what to draw from in place of the row. */
export const several = (salt, limit, element) =>
  `list_transform(range(${draw(salt, limit)}), lambda n: ${element("hash(i * 64 + n)")})`;

const WORDS =
  `red garden table lamp wireless Kitchen shoes running coffee grinder winter jacket camera Lens organic cotton
  kids bicycle helmet leather wallet gaming monitor yoga café größe küche niño façade smörgås ноутбук Чехол 東京 カメラ 手机
  의자 هاتف 🎁 waterproof backpack vintage ceramic stainless portable charger notebook`.split(/\s+/);

export const word = (salt, row = "i") => oneOf(salt, WORDS, row);

export const words = (salt, count, separator, row = "i") =>
  `concat_ws('${separator}', ${Array.from({ length: count }, (_, n) => word(salt * 100 + n, row)).join(", ")})`;

const NAMES = "anna james Maria wei olga José yuki fatima liam zoë noah priya Søren chloe ivan amara".split(
  " ",
);
const PROVIDERS = ["mail.example", "post.example.org", "Inbox.example", "correo.example.net"];

/** One address for each value of `person`: most at a few providers, the rest at many companies. */
export const email = (person) => `concat(
  ${oneOf(901, NAMES, person)}, '.', ${hexDigits(902, 5, person)}, ${person}, '@',
  CASE WHEN ${chance(903, 0.7, person)} THEN ${oneOf(904, PROVIDERS, person)}
    ELSE 'company' || ${skewed(905, 20000, person)} || '.example.com' END)`;

export const COUNTRIES = "US IN DE BR GB JP FR CA ES MX KR IT NL PL SE TR ID NG AU EG".split(" ");
