// What steps mean: the links after some of them, and each in a sentence.

export function sentence({ type, actor, peer, subject }) {
  if (type === 'FUSION') return `${actor} drops one of its parallel links to ${peer}.`;
  if (type === 'REVERSAL') return `${actor} turns its link to ${peer} around.`;
  if (type === 'DELEGATION') return `${actor} hands its link to ${subject} over to ${peer}.`;
  return subject === actor
    ? `${actor} introduces itself to ${peer}, which adds a parallel link.`
    : `${actor} introduces ${subject} to ${peer}, which links the two.`;
}

/** Every link after some steps, with its kind, and the target's links that are still wanted. */
export function linksAfter(steps, source, target) {
  const pairs = new Map();
  const pair = (tail, head) => {
    const ends = source.directed || tail < head ? [tail, head] : [head, tail];
    const key = JSON.stringify(ends);
    if (!pairs.has(key)) pairs.set(key, { source: ends[0], target: ends[1], first: 0, change: 0, last: 0 });
    return pairs.get(key);
  };
  source.edges.forEach((link) => pair(link.source, link.target).first++);
  target.edges.forEach((link) => pair(link.source, link.target).last++);
  for (const { type, actor, peer, subject } of steps) {
    if (type !== 'INTRODUCTION') pair(actor, type === 'DELEGATION' ? subject : peer).change--;
    if (type !== 'FUSION') pair(peer, type === 'REVERSAL' ? actor : subject).change++;
  }
  return [...pairs.values()].flatMap(({ first, change, last, ...ends }) => {
    const now = first + change;
    const staying = Math.min(now, first, last);
    const counts = {
      staying,
      added: Math.min(now, last) - staying,
      leaving: Math.min(now, first) - staying,
      temporary: Math.max(0, now - Math.max(first, last)),
      wanted: Math.max(0, last - now),
    };
    return Object.entries(counts).flatMap(([kind, count]) => Array(count).fill({ ...ends, kind }));
  });
}
