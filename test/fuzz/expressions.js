/** The forms of expressions, by the sort of their result. See grammar.js for the notation. */
import { forms } from "./forms.js";

/** Arguments that are best written out, and the constants of each sort. */
export const CONSTANTS = {
  int: forms`0 ; 1 ; -1 ; 7 ; 100 ; 2147483647 ; -2147483648`,
  long: forms`0L ; 3L ; -1L ; 255L ; 2147483648L ; 4294967295L ; 4294967296L ; 9007199254740993L
    6364136223846793005L ; 9223372036854775807L ; -9223372036854775808L`,
  decimal: forms`0.5 ; -1.25 ; 100.00 ; 0.001 ; 21474836.48 ; 9223372036854775808BD`,
  double: forms`0D ; 2.5D ; -0.125D ; 1e10 ; double('NaN')`,
  boolean: forms`true ; false ; boolean(NULL)`,
  string: forms`'' ; 'a' ; 'ab' ; 'tea' ; 'é' ; '中文' ; '😀' ; 'a prefix that every row shares/b' ; string(NULL)`,
  binary: forms`X'' ; X'61' ; X'C3' ; X'A9FF00'`,
  date: forms`DATE'1970-01-01' ; DATE'1970-01-06' ; DATE'2024-02-29'`,
  timestamp: forms`TIMESTAMP'1970-01-01 00:00:00' ; TIMESTAMP'2024-03-10 02:30:00.5'`,
  ints: forms`array(1, 2, NULL) ; array(0)`,
  strings: forms`array('a', 'é', '')`,
  digit: forms`0 ; 1 ; 2 ; 3 ; 5`,
  positive: forms`1 ; 2 ; 3 ; 7`,
  scale: forms`0 ; 1 ; 3 ; -1 ; -3 ; -10`,
  piece: forms`'a' ; 'b' ; 'e' ; 'ab' ; ' ' ; ',' ; '/' ; '.' ; '' ; 'é' ; 'ß' ; '中' ; '😀' ; '�' ; 'example' ; 'row shares/'`,
  like: forms`'a%' ; '%a' ; '%ab%' ; '%a%b%' ; '_' ; '__%' ; '%é%' ; '_文' ; '%😀_' ; 'a_c' ; '%' ; '' ; '%\\%%'
    '%SS%' ; 'tea_' ; 'http%.com/%' ; '%every row shares/a%' ; '%σ%' ; '%i%'`,
  regex: forms`'(a+)' ; '^(.)' ; '(.)$' ; '([a-c]+)[0-9]' ; '(\\d+)' ; '(\\s+)' ; '(é|中|😀)' ; '(?i)(TEA|É)' ; '([^/]+)/'
    '(ab|ba)c?' ; '(\\w)\\1' ; '(\\p{L}{2})' ; '://([^/]+)' ; '(b*)' ; '\\b(a)' ; '(ample)?\\.com' ; '(?<=a)(.)'`,
  path: forms`'$.a' ; '$.b' ; '$.c[0]' ; '$.a.b' ; '$.é' ; '$[0]' ; '$.c[*]' ; '$' ; '$[*].a' ; '$.missing'`,
  urlPart: forms`'HOST' ; 'PATH' ; 'QUERY' ; 'REF' ; 'PROTOCOL' ; 'FILE' ; 'AUTHORITY' ; 'USERINFO'`,
  pattern: forms`'yyyy-MM-dd' ; 'yyyy-MM-dd HH:mm:ss.SSSSSS' ; 'd MMM yy' ; 'EEEE h a' ; 'D/Q'`,
  unit: forms`'YEAR' ; 'QUARTER' ; 'MONTH' ; 'WEEK' ; 'DAY' ; 'HOUR' ; 'SECOND'`,
  zone: forms`'UTC' ; 'Europe/Berlin' ; '+05:30'`,
  charset: forms`'UTF-8' ; 'UTF-8' ; 'UTF-16BE'`,
  comparison: forms`= ; = ; <> ; < ; <= ; > ; >= ; <=>`,
};

/** Forms that give any sort, for which `T` stands. */
export const GENERIC = forms`
  if(#boolean, #T, #T) ; CASE WHEN #boolean THEN #T WHEN #boolean THEN #T END ; coalesce(#T, #T) ; nvl(#T, #T)
  nvl2(#string, #T, #T) ; get(array(#T, #T), #small) ; named_struct('a', #T, 'b', #int).a`;

/** Forms that give any sort that has an order. */
export const ORDERED = forms`greatest(#T, #T) ; least(#T, #T) ; nullif(#T, #T)`;

const arithmetic = (sort) =>
  forms`
  (#T + #T) ; (#T - #T) ; (#T * #T) ; (#T % #T) ; (- #T) ; abs(#T) ; pmod(#T, #T) ; negative(#T) ; positive(#T)
  try_add(#T, #T) ; try_subtract(#T, #T) ; try_multiply(#T, #T) ; try_mod(#T, #T) ; (#T * #positive) ; (#T % #positive)
  round(#T, #scale) ; bround(#T, #scale) ; nullifzero(#T) ; zeroifnull(#T)`.map((form) =>
    form.replaceAll("#T", sort),
  );

const bitwise = (sort) =>
  forms`
  (#T & #T) ; (#T | #T) ; (#T ^ #T) ; (~ #T) ; shiftleft(#T, #shift) ; shiftright(#T, #shift)
  shiftrightunsigned(#T, #shift)`.map((form) => form.replaceAll("#T", sort));

const arrays = (sort, element) =>
  forms`
  array(#E, #E) ; array_append(#T, #E) ; array_prepend(#T, #E) ; array_compact(#T) ; array_distinct(#T) ; reverse(#T)
  array_except(#T, #T) ; array_intersect(#T, #T) ; array_union(#T, #T) ; array_remove(#T, #E) ; concat(#T, #T)
  array_insert(#T, #positive, #E) ; array_repeat(#E, #small) ; array_sort(#T) ; sort_array(#T, false)
  slice(#T, #positive, #digit) ; slice(#T, -2, 2) ; flatten(array(#T, #T)) ; filter(#T, x -> #boolean[x:E])
  filter(#T, (x, i) -> i < #small) ; transform(#T, x -> #E[x:E]) ; transform(#strings, (x, i) -> #E[x:string,i:int])
  zip_with(#T, #T, (x, y) -> #E[x:E,y:E]) ; flatten(transform(#T, y -> transform(#ints, x -> #E[x:int,y:E])))
  array_sort(#T, (x, y) -> CASE WHEN x <=> y THEN 0 WHEN x IS NULL OR x > y THEN -1 ELSE 1 END)`.map((form) =>
    form.replaceAll("#T", `#${sort}`).replaceAll(/(?<=[#:])E\b/g, element),
  );

const elementOf = (array) =>
  forms`
  get(#T, #small) ; try_element_at(#T, -1) ; element_at(#T, #positive) ; array_max(#T) ; array_min(#T)`.map(
    (form) => form.replaceAll("#T", array),
  );

export const EXPRESSIONS = {
  small: forms`#digit ; #digit ; -1 ; -3 ; 12 ; int(#int % 9) ; int(@id % 5)`,
  shift: forms`#digit ; 31 ; 32 ; 33 ; 52 ; 63 ; 64 ; -1 ; #int`,
  part: forms`#piece ; #piece ; #piece ; #string ; substring(#string, #small, 1)`,
  number: forms`#int ; #long ; #long ; #decimal ; #decimal ; #double`,
  array: forms`#ints ; #longs ; #strings ; #structs`,

  string: [
    ...elementOf("#strings"),
    ...forms`
    #url ; #url ; #json ; #struct.s ; upper(#string) ; lower(#string) ; upper(#string) ; lower(#string) ; initcap(#string)
    substring(#string, #small) ; substring(#string, #small, #small) ; substring(#string, #int, #int) ; reverse(#string)
    left(#string, #small) ; right(#string, #small) ; substring_index(#string, #part, #small)
    split_part(#string, #part, #positive) ; split_part(#url, '/', -1) ; trim(#string) ; ltrim(#string) ; rtrim(#string)
    btrim(#string, #part) ; trim(LEADING #part FROM #string) ; trim(TRAILING #part FROM #string)
    lpad(#string, #small, #part) ; rpad(#string, 20, #part) ; lpad(#string, 9) ; repeat(#string, #digit) ; space(#small)
    (#string || #string) ; concat(#string, #piece, #string) ; concat(#string, #int) ; concat_ws(#part, #string, #string)
    concat_ws(',', #strings, #string) ; array_join(#strings, #piece) ; array_join(#strings, '', #piece)
    replace(#string, #part, #piece) ; replace(#string, #part) ; translate(#string, 'aé😀b', 'ß1') ; mask(#string)
    overlay(#string, #part, #positive, #small) ; elt(#positive, #string, #string, #string) ; soundex(#string) ; quote(#string)
    regexp_extract(#string, #regex, 1) ; regexp_replace(#string, #regex, '<$1>') ; regexp_substr(#string, #regex)
    CAST(#binary AS STRING) ; CAST(#binary AS STRING) ; make_valid_utf8(#string) ; try_validate_utf8(#string)
    validate_utf8(#string) ; decode(encode(#string, 'UTF-16LE'), 'UTF-16LE') ; decode(#binary, 'ISO-8859-1')
    decode(#small, 1, 'one', 2, #string, 'é') ; CASE #small WHEN 0 THEN 'none' WHEN 1 THEN 'é' ELSE 'many' END
    CAST(#number AS STRING) ; CAST(#long AS STRING) ; string(#value) ; string(#date) ; string(#timestamp) ; chr(#int)
    hex(#long) ; hex(#string) ; bin(#long) ; conv(#string, 16, 10) ; conv(#long, 10, -36) ; base64(#binary)
    md5(#string) ; md5(#binary) ; sha1(#string) ; sha2(#string, 256) ; sha2(#binary, 512)
    format_number(#number, #digit) ; format_string('%s:%5d', #string, #long) ; to_char(#decimal, 'S999,999,990.99')
    date_format(#timestamp, #pattern) ; date_format(#date, #pattern) ; from_unixtime(#int) ; dayname(#date) ; monthname(#date)
    try_parse_url(#url, #urlPart) ; try_parse_url(#url, 'QUERY', 'a') ; parse_url(#url, #urlPart) ; url_encode(#string)
    try_url_decode(#string) ; url_decode(url_encode(#string)) ; get_json_object(#json, #path) ; get_json_object(#json, #path)
    from_json(#json, 'a STRING, b STRING').b ; named_struct('a', #value, 'b', #string).b ; to_csv(struct(#string, #number))
    to_json(from_json(#json, 'a STRUCT<b: STRING>, b DOUBLE, c ARRAY<STRING>')) ; printf('%.2f|%-4s', #double, #string) ; to_csv(#struct) ; typeof(#value)`,
  ],
  url: forms`lower(#url) ; concat(#url, #piece) ; substring_index(#url, '?', 1)`,
  json: forms`to_json(#struct) ; to_json(#map) ; to_json(#array) ; to_json(named_struct('a', #value, 'b', #string))
    get_json_object(#json, #path)`,
  binary: forms`
    CAST(#string AS BINARY) ; encode(#string, #charset) ; substring(#binary, #small, #small) ; concat(#binary, #binary)
    substring(binary(#string), #small, #small) ; unhex(hex(#binary)) ; unhex(#string) ; unbase64(base64(#binary))
    try_to_binary(#string, 'base64') ; to_binary(#string, 'utf-8') ; lpad(#binary, #small, X'C3') ; overlay(#binary, #binary, 2)
    aes_encrypt(#binary, 'sixteen byte key', 'ECB') ; try_aes_decrypt(#binary, 'sixteen byte key', 'ECB')
    aes_decrypt(aes_encrypt(#binary, 'sixteen byte key', 'ECB'), 'sixteen byte key', 'ECB')`,
  int: [
    ...arithmetic("#int"),
    ...bitwise("#int"),
    ...elementOf("#ints"),
    ...forms`
    #struct.n ; int(#number) ; try_cast(#number AS INT) ; try_cast(#string AS INT) ; smallint(#int) ; tinyint(#long) ; int(#boolean)
    length(#string) ; length(#string) ; length(#binary) ; octet_length(#string) ; bit_length(#string) ; ascii(#string)
    instr(#string, #part) ; locate(#part, #string, #small) ; find_in_set(#part, #string) ; levenshtein(left(#string, 20), #piece)
    regexp_count(#string, #regex) ; regexp_instr(#string, #regex) ; hash(#key) ; hash(#string, #long) ; bit_count(#long)
    bit_get(#long, 63) ; bit_get(#int, #digit) ; size(#array) ; array_size(#array) ; size(#map) ; json_array_length(#json)
    year(#date) ; quarter(#date) ; month(#timestamp) ; dayofmonth(#date) ; dayofweek(#date) ; dayofyear(#date) ; weekday(#date)
    weekofyear(#date) ; hour(#timestamp) ; minute(#timestamp) ; second(#timestamp) ; datediff(#date, #date) ; unix_date(#date)
    extract(YEAROFWEEK FROM #date) ; from_csv(#string, 'a INT, b STRING').a`,
  ],
  long: [
    ...arithmetic("#long"),
    ...bitwise("#long"),
    ...bitwise("#long"),
    ...elementOf("#longs"),
    ...forms`
    #struct.w ; bigint(#int) ; bigint(#number) ; try_cast(#number AS BIGINT) ; try_cast(#string AS BIGINT) ; (#long + #int)
    (#long div #long) ; div(#decimal, #positive) ; (#long * #int) ; xxhash64(#key) ; xxhash64(#string, #long) ; crc32(#binary)
    ceil(#double) ; floor(#double) ; factorial(#small) ; width_bucket(#double, 0, 100, 7) ; array_position(#strings, #part)
    unix_micros(#timestamp) ; unix_millis(#timestamp) ; unix_seconds(#timestamp) ; to_unix_timestamp(#timestamp)
    unix_timestamp(#date) ; timestampdiff(HOUR, #timestamp, #timestamp) ; try_element_at(#map, #piece) ; #map['a']
    bitmap_bit_position(#long) ; bitmap_bucket_number(#long) ; bitmap_count(#binary) ; from_json(#json, 'a BIGINT').a
    aggregate(#longs, 0L, (y, x) -> bigint(#long[x:long,y:long])) ; aggregate(#strings, 0L, (y, x) -> y + #int[x:string], y -> -y)`,
  ],
  decimal: [
    ...arithmetic("#decimal"),
    ...forms`
    (#decimal / #decimal) ; try_divide(#decimal, #long) ; (#decimal + #long) ; (#decimal * #int) ; ceil(#decimal) ; decimal(#int)
    floor(#decimal, #scale) ; CAST(#long AS DECIMAL(20, 0)) ; try_cast(#number AS DECIMAL(18, 2)) ; CAST(#decimal AS DECIMAL(38, 10))
    try_cast(#number AS DECIMAL(10, 0)) ; try_cast(#string AS DECIMAL(25, 3)) ; try_to_number(#string, 'S9999')
    to_number(string(#digit), '9') ; extract(SECOND FROM #timestamp)`,
  ],
  double: [
    ...arithmetic("#double"),
    ...forms`
    double(#number) ; float(#number) ; try_cast(#string AS DOUBLE) ; (#long / #int) ; try_divide(#double, #double) ; nanvl(#double, #double)
    sqrt(#number) ; cbrt(#double) ; exp(#double) ; expm1(#double) ; ln(#number) ; log(2, #double) ; log10(#long) ; log2(#long)
    log1p(#double) ; power(#double, #small) ; hypot(#double, #int) ; rint(#double) ; signum(#number) ; degrees(#double)
    radians(#double) ; sin(#double) ; cos(#double) ; tan(#double) ; cot(#double) ; sec(#double) ; csc(#double) ; asin(#double)
    acos(#double) ; atan(#double) ; atan2(#double, #int) ; sinh(#double) ; cosh(#double) ; tanh(#double) ; asinh(#double)
    acosh(#double) ; atanh(#double) ; months_between(#timestamp, #date)`,
  ],
  boolean: forms`
    (#K #comparison #K) ; (#K #comparison #K) ; (#number #comparison #number) ; (#string #comparison #string) ; #bound ; #bound
    (#boolean AND #boolean) ; (#boolean OR #boolean) ; (NOT #boolean) ; (#value IS NULL) ; isnotnull(#value) ; isnull(#string)
    (#K BETWEEN #K AND #K) ; (#K IN (#K, #K)) ; equal_null(#K, #K) ; isnan(#double) ; try_cast(#string AS BOOLEAN) ; boolean(#int)
    (#string LIKE #like) ; (#string LIKE #like) ; like(#string, concat('%', #piece, '%')) ; ilike(#string, #like) ; rlike(#string, #regex)
    contains(#string, #part) ; startswith(#string, #part) ; endswith(#string, #part) ; contains(#binary, #binary)
    is_valid_utf8(#binary) ; luhn_check(#string) ; array_contains(#strings, #part) ; array_contains(#longs, #long)
    arrays_overlap(#ints, #ints) ; map_contains_key(#map, #part) ; exists(#strings, x -> #boolean[x:string])
    forall(#longs, x -> #boolean[x:long])`,
  date: forms`
    date(#timestamp) ; date_add(#date, #small) ; date_sub(#date, #small) ; add_months(#date, #small) ; last_day(#date)
    next_day(#date, 'TU') ; trunc(#date, #unit) ; try_cast(#string AS DATE) ; try_to_date(string(#date), 'yyyy-MM-dd')
    to_date(string(#date)) ; make_date(2000 + #small, #positive, 28) ; date_from_unix_date(#int % 50000)
    (#date + make_ym_interval(#small, #small))`,
  timestamp: forms`
    timestamp(#date) ; date_trunc(#unit, #timestamp) ; timestamp_seconds(#int) ; timestamp_millis(#int)
    timestamp_micros(#long % 9007199254740999) ; timestampadd(MINUTE, #small, #timestamp) ; from_utc_timestamp(#timestamp, #zone)
    to_utc_timestamp(#timestamp, #zone) ; to_timestamp(string(#timestamp)) ; try_to_timestamp(#string)
    to_timestamp_ltz(string(#date), 'yyyy-MM-dd') ; timestamp(convert_timezone(#zone, #zone, to_timestamp_ntz(string(#timestamp))))
    (#timestamp + make_dt_interval(#small, #small)) ; (#timestamp - make_interval(0, #small, 0, #small))
    (#timestamp + try_make_interval(#small)) ; (#timestamp + (#date - #date)) ; make_timestamp(2024, 3, 10, #digit, 30, 0)
    make_timestamp_ltz(2024, 11, 3, #digit, 0, 0, #zone) ; timestamp(make_timestamp_ntz(1969, 12, 31, #digit, 0, 0))
    try_make_timestamp(2024, #small, #small, 0, 0, 0) ; try_make_timestamp_ltz(2024, #small, 1, 0, 0, 0)
    timestamp(try_make_timestamp_ntz(2024, 2, #small, 0, 0, 0))`,
  ints: [
    ...arrays("ints", "int"),
    ...forms`sequence(0, #small) ; #structs.n ; from_json(#json, 'c ARRAY<INT>').c`,
  ],
  longs: [...arrays("longs", "long"), ...forms`map_values(#map) ; #structs.w ; CAST(#ints AS ARRAY<BIGINT>)`],
  strings: [
    ...arrays("strings", "string"),
    ...forms`
    split(#string, #regex) ; split(#url, '/') ; split(#string, ',', #small) ; split(left(#string, 9), '') ; map_keys(#map) ; #structs.s
    regexp_extract_all(left(#string, 99), #regex, 1) ; json_object_keys(#json) ; flatten(sentences(left(#string, 40)))
    CAST(#longs AS ARRAY<STRING>) ; map_values(str_to_map(#url, '[?]', '='))`,
  ],
  struct: [
    ...elementOf("#structs"),
    ...forms`named_struct('n', #int, 's', #string, 'w', #long) ; struct(#int AS n, #string AS s, #long AS w)
    from_json(to_json(#struct), 'n INT, s STRING, w BIGINT')`,
  ],
  structs: [
    ...arrays("structs", "struct"),
    "CAST(arrays_zip(#ints, #strings, #longs) AS ARRAY<STRUCT<n: INT, s: STRING, w: BIGINT>>)",
  ],
  map: forms`
    map(coalesce(#string, ''), #long) ; map('a', #long, 'é', #long) ; map_concat(#map, map('new', #long))
    map_filter(#map, (x, y) -> #boolean[x:string,y:long]) ; transform_values(#map, (x, y) -> #long[x:string,y:long])
    transform_keys(#map, (x, y) -> concat(x, #piece)) ; map_zip_with(#map, #map, (k, x, y) -> #long[k:string,x:long,y:long])
    map_from_entries(map_entries(#map)) ; map_from_arrays(array('a', 'b'), array(#long, #long))
    from_json(to_json(#map), 'MAP<STRING, BIGINT>')`,
};
