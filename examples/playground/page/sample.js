/** Computed, so that the page needs no data file. */
export const SAMPLE_TABLE = `
SELECT
  CAST(id AS INT) AS id,
  element_at(array('boiler', 'chiller', 'fan', 'pump'), CAST(pmod(hash(id), 4) AS INT) + 1) AS device,
  hash(id, 1) & 255 AS flags,
  CAST(pmod(hash(id, 2), 2000) / 100 AS DECIMAL(6, 2)) AS energy
FROM range(200000)`;

export const EXAMPLES = {
  "Bit fields": `-- In flags, bit 0 says that the device was running, and bits 4 and 5 hold its mode.
SELECT device, (flags >> 4) & 3 AS mode, count(*) AS runs, sum(energy) AS energy
FROM readings
WHERE flags & 1 = 1
GROUP BY device, mode
ORDER BY device, mode`,
  Window: `SELECT device, id, energy, rank() OVER (PARTITION BY device ORDER BY energy DESC) AS place
FROM readings
WHERE flags = 255
ORDER BY place, device
LIMIT 20`,
  Join: `SELECT floor, count(*) AS readings, round(avg(energy), 2) AS average
FROM readings
JOIN VALUES ('boiler', 0), ('pump', 0), ('fan', 1), ('chiller', 2) AS places(device, floor) USING (device)
GROUP BY floor
ORDER BY floor`,
};
