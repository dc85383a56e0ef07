/** The forms of queries. Each has one right answer, but for the order of rows that it does not sort. See grammar.js. */
import { forms } from "./forms.js";

const OVER_GROUPS = forms`
  count(*) ; count(#value) ; count(#key, #key) ; count_if(#boolean) ; min(#key) ; max(#key) ; min(#string) ; max(#string)
  sum(#int) ; sum(#long) ; sum(#decimal) ; sum(CAST(#long AS DECIMAL(20))) ; try_sum(#int) ; avg(#int) ; avg(#decimal) ; try_avg(#decimal)
  sum(#tame) ; bit_and(#long) ; bit_or(#int) ; bit_xor(#long) ; bool_and(#boolean) ; bool_or(#boolean) ; approx_count_distinct(#key)
  first(#value) ; last(#value) ; first(#value, true) ; last(#value, true) ; any_value(#value) ; max_by(#value, #key) ; min_by(#value, #key)`;

/** The last digits of a field named `about` depend on how the rows are divided, and are not compared. */
const MOMENTS = forms`
  avg(#long % 1000000007) ; stddev_samp(#tame) ; stddev_pop(#tame) ; var_samp(#tame) ; var_pop(#tame) ; skewness(#tame) ; kurtosis(#tame)
  covar_pop(#tame, #tame) ; covar_samp(#tame, #tame) ; corr(#tame, @id) ; regr_avgx(#tame, #tame) ; regr_avgy(#tame, #tame)
  regr_count(#tame, #tame) ; regr_slope(#tame, @id) ; regr_intercept(#tame, @id) ; regr_r2(#tame, @id) ; regr_sxx(#tame, #tame)
  regr_sxy(#tame, #tame) ; regr_syy(#tame, #tame)`;

export const QUERIES = {
  key: forms`#K`,
  value: forms`#key ; #key ; #key ; #key ; #key ; #key ; #key ; #map`,
  /** Doubles that add up exactly, in any order. */
  tame: forms`(#int % 1000 / 8) ; (#long % 64 / 2)`,
  direction: forms`ASC ; DESC ; ASC NULLS LAST ; DESC NULLS FIRST`,
  order: forms`#key #direction`,
  count: forms`1 ; 3 ; 10 ; 100 ; 700`,
  filter: forms`#boolean ; #bound ; #bound ; #bound AND #bound ; #bound AND #boolean ; #bound OR #bound`,

  /** The columns of `t`, with the rows in one certain order. */
  rows: forms`
    t ; t ; t ; t ; t ; (SELECT * FROM t WHERE #filter) ; (SELECT * FROM t WHERE #filter)
    (SELECT * EXCEPT (s1, l1), #string AS s1, #long AS l1 FROM t)
    (SELECT * FROM t WHERE id % 3 > 0 UNION ALL SELECT * FROM u WHERE id % 3 = 0)
    (SELECT * FROM t ORDER BY #order, id LIMIT 1500)`,

  plainAggregate: OVER_GROUPS,
  aggregate: forms`
    #plainAggregate ; #plainAggregate ; #plainAggregate ; #plainAggregate ; #plainAggregate FILTER (WHERE #boolean)
    #distinctAggregate ; #holisticAggregate ; #holisticAggregate ; named_struct('about', #moment)`,
  moment: MOMENTS,
  distinctAggregate: forms`
    count(DISTINCT #key) ; count(DISTINCT #string) ; count(DISTINCT #key, #key) ; sum(DISTINCT #int) ; avg(DISTINCT #decimal)
    count(DISTINCT #key) FILTER (WHERE #boolean) ; sort_array(collect_list(DISTINCT #string))`,
  holisticAggregate: forms`
    collect_list(#value) ; sort_array(collect_set(#string)) ; sort_array(collect_set(#long)) ; size(collect_set(#key))
    listagg(#string, #piece) ; listagg(#string) WITHIN GROUP (ORDER BY #order, @id) ; median(#number) ; mode(#string, true)
    mode() WITHIN GROUP (ORDER BY #long) ; percentile(#number, array(0.1, 0.75)) ; percentile(#int, 0.5, #positive)
    percentile_cont(0.3) WITHIN GROUP (ORDER BY #long) ; percentile_disc(0.3) WITHIN GROUP (ORDER BY #decimal DESC)
    approx_count_distinct(#key) ; max(struct(#long, #string)) ; min_by(#string, struct(#decimal, #string, @id))
    percentile_approx(#long, 0.5, 10000000) ; max_by(@id, @id * 7919 % 1000003, 3) ; aggregate(histogram_numeric(#small, 9), 0D, (total, bin) -> total + bin.y)
    md5(bitmap_construct_agg(bitmap_bit_position(#int))) ; md5(bitmap_or_agg(#binary)) ; md5(bitmap_and_agg(#binary))`,

  partition: forms`PARTITION BY #key ; PARTITION BY #key, #key ; PARTITION BY id % 50 ; PARTITION BY id div 100, #boolean`,
  ranking: forms`rank() ; dense_rank() ; percent_rank() ; cume_dist()`,
  positional: forms`
    row_number() ; ntile(#positive) ; lag(#value) ; lead(#K, #digit, #K) ; lag(#value, 2) IGNORE NULLS ; nth_value(#value, #positive)`,
  frame: forms`
    ROWS #digit PRECEDING ; ROWS BETWEEN 20 PRECEDING AND #digit FOLLOWING ; ROWS BETWEEN 1 FOLLOWING AND 4 FOLLOWING
    ROWS UNBOUNDED PRECEDING ; ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING`,
  window: forms`
    #ranking OVER (#partition ORDER BY #order*2) ; #ranking OVER (ORDER BY #order) ; #positional OVER (#partition ORDER BY #order, id)
    #plainAggregate OVER (#partition ORDER BY #order, id #frame) ; #plainAggregate OVER (ORDER BY id #frame)
    named_struct('about', #moment OVER (#partition ORDER BY id #frame)) ; count(#value) OVER (#partition)
    collect_list(#value) OVER (#partition ORDER BY id ROWS 2 PRECEDING) ; max(#string) OVER (#partition ORDER BY #order)
    sum(#decimal) OVER (#partition ORDER BY #int % 1000 RANGE BETWEEN #count PRECEDING AND #digit FOLLOWING)`,

  join: forms`JOIN ; JOIN ; LEFT JOIN ; RIGHT JOIN ; FULL JOIN`,
  filteringJoin: forms`SEMI JOIN ; ANTI JOIN`,
  hint: forms`/* no hint */ ; /*+ BROADCAST(a) */ ; /*+ BROADCAST(b) */`,
  equality: forms`#same[=] ; #same[=] ; #same[=] ; #same[<=>] ; #a.K = #b.K ; #a.number = #b.number`,
  match: forms`#equality ; #equality ; #equality AND #equality ; #equality AND #a.K #comparison #b.K ; #equality AND #b.boolean`,
  /** Each keeps the pairs few, however frequent a key is. */
  pairs: forms`
    #rows a #join u b ON #match AND a.id % 211 = b.id % 211 ; u a #join #rows b ON #match AND a.id % 211 = b.id % 211
    #rows a #join (SELECT * FROM u WHERE id % 100 = 1) b ON #match ; #rows a #join t b ON a.id = b.id * #positive AND #b.filter
    #rows a #join (SELECT * FROM t WHERE id IN (SELECT min(id) FROM t GROUP BY s1)) b ON a.s1 = b.s1
    (SELECT * FROM u WHERE id < 5) a #join t b ON a.l1 = b.l1
    #rows a #join (SELECT * FROM u WHERE id < 6) b ON #a.K BETWEEN #b.K AND #b.K
    (SELECT * FROM #rows WHERE id % 20 = 0) a #join (SELECT * FROM u WHERE id < 60) b ON #range
    (SELECT * FROM #rows WHERE id % 20 = 0) a #join (SELECT * FROM u WHERE id < 90) b ON a.id % 3 = b.id % 3 AND #range`,
  range: forms`
    #a.K BETWEEN #b.K AND #b.K ; #same[<] AND #same[>=] ; #same[<=] AND #a.number #comparison #b.number
    abs(#a.long - #b.long) <= #count ; #a.int - #b.int BETWEEN -3 AND #count ; abs(#a.decimal - #b.decimal) < #count`,
  setOperator: forms`UNION ; INTERSECT ; EXCEPT ; INTERSECT ALL ; EXCEPT ALL`,
  generator: forms`
    explode(#array) ; explode_outer(#array) ; posexplode(#array) ; posexplode_outer(#map) ; explode(#map) ; inline(#structs)
    inline_outer(#structs) ; stack(2, #K, #K) ; json_tuple(#json, 'a', 'b')`,

  filterQuery: forms`SELECT count(*), sum(id) FROM t WHERE #bound ; SELECT id FROM t WHERE #bound AND id % 4 = 0`,
  query: forms`
    SELECT id, #value*4 FROM #rows ; SELECT id, #string*3 FROM #rows ; SELECT id, #number*3 FROM #rows
    SELECT id, #value FROM t WHERE #filter ; SELECT count(*), sum(id) FROM t WHERE #filter
    SELECT #aggregate*4 FROM #rows ; SELECT #key*3, #aggregate*3 FROM #rows GROUP BY ALL
    SELECT #string, #aggregate*3 FROM #rows GROUP BY ALL ; SELECT #key, id * 7919 % 1009, #aggregate*3 FROM #rows GROUP BY ALL
    SELECT #key*2, count(*), #plainAggregate FROM t GROUP BY ALL ; SELECT DISTINCT #key*3 FROM #rows
    SELECT k1, k2, grouping(k1), grouping_id(), #aggregate FROM (SELECT *, #key AS k1, #key AS k2 FROM #rows) GROUP BY CUBE (k1, k2)
    SELECT #string AS k, count(*) AS n FROM #rows GROUP BY 1 ORDER BY n DESC, k LIMIT #count
    SELECT * FROM (SELECT #key AS k, #small AS p, #long AS v FROM #rows) PIVOT (max(v) FOR p IN (0, 1, 2))
    SELECT id, #value FROM #rows ORDER BY #order*3, id ; SELECT id, #value*2 FROM #rows ORDER BY #order*2, id LIMIT #count
    SELECT id FROM #rows ORDER BY #string #direction, id DESC LIMIT #count OFFSET #count
    SELECT id, #window*2 FROM #rows ; SELECT id, #window FROM #rows
    SELECT * FROM (SELECT id, #value, rank() OVER (#partition ORDER BY #order) AS place FROM #rows) WHERE place <= #positive
    SELECT #hint a.id, b.id, #a.value, #b.value FROM #pairs ; SELECT #hint a.id, b.id, #b.string FROM #pairs
    SELECT #hint #b.string, count(*), sum(a.id), max(#a.string) FROM #pairs GROUP BY ALL
    SELECT #hint a.id FROM #rows a #filteringJoin u b ON #equality ; SELECT #hint a.id FROM u a #filteringJoin t b ON #equality
    SELECT id, #K IN (SELECT #K FROM u WHERE id < 200) FROM #rows ; SELECT id FROM t WHERE #K NOT IN (SELECT #K FROM u WHERE #bound AND id < 200)
    SELECT id, (SELECT max(#b.string) FROM u b WHERE a.i1 = b.i1) FROM t a
    SELECT #K, #string FROM #rows #setOperator SELECT #K, #string FROM u
    SELECT id, #generator FROM #rows ; SELECT x, count(*), sum(id) FROM #rows LATERAL VIEW explode(#array) AS x GROUP BY x
    SELECT id, #value[x:string] FROM #rows LATERAL VIEW OUTER explode(#strings) AS x WHERE #boolean[x:string]`,
};
