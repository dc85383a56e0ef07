/**
 * Central moments, updated a value at a time (Welford, Pébay). The operations come in Spark's order,
 * so that the results round as Spark's do.
 */

/** `m2`, `m3` and `m4` are sums of powers of the deviations from the mean. */
export interface Moments {
  count: number;
  mean: number;
  m2: number;
  m3: number;
  m4: number;
}

export function noMoments(): Moments {
  return { count: 0, mean: 0, m2: 0, m3: 0, m4: 0 };
}

export function addMoment(state: Moments, value: number): Moments {
  const delta = value - state.mean;
  const share = delta / ++state.count;
  const deltaSquared = delta * delta;
  const shareSquared = share * share;
  state.mean += share;
  state.m2 += delta * (delta - share);
  state.m3 = state.m3 - 3 * share * state.m2 + delta * (deltaSquared - shareSquared);
  state.m4 =
    state.m4 -
    4 * share * state.m3 -
    6 * shareSquared * state.m2 +
    delta * (delta * deltaSquared - share * shareSquared);
  return state;
}

export function mergeMoments(left: Moments, right: Moments): Moments {
  // The formula would round the mean, and equal values would then seem to vary.
  if (left.count === 0) return { ...right };
  const n1 = left.count;
  const n2 = right.count;
  const count = n1 + n2;
  const delta = right.mean - left.mean;
  const share = delta / count;
  return {
    count,
    mean: left.mean + share * n2,
    m2: left.m2 + right.m2 + delta * share * n1 * n2,
    m3:
      left.m3 +
      right.m3 +
      share * share * delta * n1 * n2 * (n1 - n2) +
      3 * share * (n1 * right.m2 - n2 * left.m2),
    m4:
      left.m4 +
      right.m4 +
      share * share * share * delta * n1 * n2 * (n1 * n1 - n1 * n2 + n2 * n2) +
      6 * share * share * (n1 * n1 * right.m2 + n2 * n2 * left.m2) +
      4 * share * (n1 * right.m3 - n2 * left.m3),
  };
}

/** Of pairs: `xx`, `yy` and `xy` are sums of products of the deviations from the means. */
export interface CoMoments {
  count: number;
  xMean: number;
  yMean: number;
  xx: number;
  yy: number;
  xy: number;
}

export function noCoMoments(): CoMoments {
  return { count: 0, xMean: 0, yMean: 0, xx: 0, yy: 0, xy: 0 };
}

export function addCoMoment(state: CoMoments, x: number, y: number): CoMoments {
  const count = ++state.count;
  const dx = x - state.xMean;
  const dy = y - state.yMean;
  state.xMean += dx / count;
  state.yMean += dy / count;
  state.xx += dx * (x - state.xMean);
  state.yy += dy * (y - state.yMean);
  state.xy += dx * (y - state.yMean);
  return state;
}

export function mergeCoMoments(left: CoMoments, right: CoMoments): CoMoments {
  if (left.count === 0) return { ...right };
  const n1 = left.count;
  const n2 = right.count;
  const count = n1 + n2;
  const dx = right.xMean - left.xMean;
  const dy = right.yMean - left.yMean;
  const xShare = dx / count;
  const yShare = dy / count;
  return {
    count,
    xMean: left.xMean + xShare * n2,
    yMean: left.yMean + yShare * n2,
    xx: left.xx + right.xx + dx * xShare * n1 * n2,
    yy: left.yy + right.yy + dy * yShare * n1 * n2,
    xy: left.xy + right.xy + dx * yShare * n1 * n2,
  };
}
