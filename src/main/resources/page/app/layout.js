// Stress layout by stochastic gradient descent: distances on the page follow distances in hops, so a
// ring looks like a ring. Cytoscape's own force layout tangles it, and takes seconds.

const ROUNDS = 40;
const SIZE = 1000;

/** Positions by name, filling a square. Given a start, they stay as near to it as they can. */
export function layOut(names, links, start) {
  const hops = allHops(names, links);
  const longest = hops.reduce((most, row) => Math.max(most, ...row), 1);
  const random = seededRandom();
  const points = names.map((name) => {
    const from = start?.get(name) ?? { x: random() * SIZE, y: random() * SIZE };
    return { x: from.x * longest / SIZE + random() / 100, y: from.y * longest / SIZE + random() / 100 };
  });
  const pairs = names.flatMap((_, one) => Array.from({ length: one }, (__, other) => [one, other]));
  for (let at = pairs.length - 1; at > 0; at--) {
    const pick = Math.floor(random() * (at + 1));
    [pairs[at], pairs[pick]] = [pairs[pick], pairs[at]];
  }
  for (let round = 0; round < ROUNDS; round++) {
    const rate = (longest + 1) ** (2 - 2 * round / (ROUNDS - 1)) * 0.05 ** (round / (ROUNDS - 1));
    for (const [one, other] of pairs) {
      pull(points[one], points[other], hops[one][other] || longest + 1, rate);
    }
  }
  return new Map(fitted(points).map((point, at) => [names[at], point]));
}

function pull(one, other, wanted, rate) {
  const dx = one.x - other.x;
  const dy = one.y - other.y;
  const distance = Math.sqrt(dx * dx + dy * dy) || 1e-6;
  const share = Math.min(1, rate / wanted ** 2) * (distance - wanted) / (2 * distance);
  one.x -= share * dx;
  one.y -= share * dy;
  other.x += share * dx;
  other.y += share * dy;
}

/** Zero stands for no path. */
function allHops(names, links) {
  const index = new Map(names.map((name, at) => [name, at]));
  const around = names.map(() => []);
  for (const { source, target } of links) {
    around[index.get(source)].push(index.get(target));
    around[index.get(target)].push(index.get(source));
  }
  return names.map((_, origin) => {
    const hops = new Int32Array(names.length);
    const queue = [origin];
    for (const node of queue) {
      for (const next of around[node]) {
        if (next !== origin && !hops[next]) {
          hops[next] = hops[node] + 1;
          queue.push(next);
        }
      }
    }
    return hops;
  });
}

function fitted(points) {
  const [xs, ys] = ['x', 'y'].map((axis) => points.map((point) => point[axis]));
  const span = (values) => Math.max(...values) - Math.min(...values);
  const scale = SIZE / (Math.max(span(xs), span(ys)) || 1);
  const place = (value, values) => (value - Math.min(...values) - span(values) / 2) * scale + SIZE / 2;
  return points.map(({ x, y }) => ({ x: place(x, xs), y: place(y, ys) }));
}

function seededRandom() {
  let state = 1;
  return () => (state = state * 48271 % 2147483647) / 2147483647;
}
