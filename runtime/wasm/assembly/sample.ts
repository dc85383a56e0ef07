/**
 * Runs four xorshift generators side by side, whose states lie at `states`, for `length` draws each. Lane `n` stands
 * for the rows from `n * length` on. Writes the rows whose draw of 53 bits is below `limit`, and returns how many.
 */
export function selectBelow(states: usize, length: i32, limit: f64, rows: usize): i32 {
  const limits = i64x2.splat(i64(limit));
  const laneBytes = usize(4 * length);
  let front = v128.load(states);
  let back = v128.load(states, 16);
  let end0 = rows;
  let end1 = rows + laneBytes;
  let end2 = rows + 2 * laneBytes;
  let end3 = rows + 3 * laneBytes;
  for (let row = 0; row < length; row++) {
    const frontFirst = advance(front);
    const backFirst = advance(back);
    front = advance(frontFirst);
    back = advance(backFirst);
    const frontKept = i64x2.bitmask(i64x2.sub(drawOf(frontFirst, front), limits));
    const backKept = i64x2.bitmask(i64x2.sub(drawOf(backFirst, back), limits));
    end0 = append(end0, row, frontKept & 1);
    end1 = append(end1, row + length, frontKept >> 1);
    end2 = append(end2, row + 2 * length, backKept & 1);
    end3 = append(end3, row + 3 * length, backKept >> 1);
  }
  let end = moveDown(end0, rows + laneBytes, end1);
  end = moveDown(end, rows + 2 * laneBytes, end2);
  end = moveDown(end, rows + 3 * laneBytes, end3);
  return i32((end - rows) / 4);
}

function advance(state: v128): v128 {
  const first = v128.xor(state, i64x2.shl(state, 21));
  const second = v128.xor(first, i64x2.shr_u(first, 35));
  return v128.xor(second, i64x2.shl(second, 4));
}

/** The low 26 bits of one state, and then the low 27 of the next. */
function drawOf(first: v128, second: v128): v128 {
  return v128.or(i64x2.shr_u(i64x2.shl(first, 38), 11), i64x2.shr_u(i64x2.shl(second, 37), 37));
}

function append(end: usize, row: i32, isKept: i32): usize {
  store<i32>(end, row);
  return end + 4 * isKept;
}

function moveDown(target: usize, start: usize, end: usize): usize {
  memory.copy(target, start, end - start);
  return target + end - start;
}
