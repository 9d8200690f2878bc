// The overlay's facts, and the banner of its health.

import { byId, count, fillList, millis, setText } from './dom.js';
import { onChange, view } from './session.js';

const MOST_NAMED = 5;

export function setUpOverlayPanel() {
  onChange(() => {
    const { overlay, latency } = view;
    setText('overlay-facts', [
      count(overlay.nodeCount, 'node'),
      count(overlay.edgeCount, overlay.directed ? 'directed link' : 'link'),
      latency?.meanMillis && `mean round trip ${millis(latency.meanMillis)} (full mesh ${millis(latency.fullMeshMillis)})`,
      overlay.mode === 'AGENTS' ? 'live agents' : 'simulated inside the supervisor',
    ].filter(Boolean).join(' · '));
    fillList('overlay-notes', overlay.warnings);
    showHealth(view);
  });
}

const some = (names, total) => (names.length ? `: ${names.slice(0, MOST_NAMED).join(', ')}${total > MOST_NAMED ? ', …' : ''}` : '');
const are = (total, thing) => `${count(total, thing)} ${total === 1 ? 'is' : 'are'}`;

/** A sentence for each fault. */
export function troublesOf(health, failing = []) {
  return [
    !health.connected && 'The overlay is split. Bring silent members back, or join its parts with an invitation.',
    health.nameClashes.length > 0 && `Two members have one name${some(health.nameClashes, health.nameClashes.length)}.`,
    health.addressClashes.length > 0 && `Two members have one mesh address${some(health.addressClashes, health.addressClashes.length)}.`,
    health.behindNoTransit.length > 0 && `Members lie behind one that forwards nothing${some(health.behindNoTransit, health.behindNoTransit.length)}.`,
    health.unfinishedPlan && !health.healthy && 'A plan is half applied.',
    health.silentCount > 0 && `${are(health.silentCount, 'member')} silent${some(health.silent, health.silentCount)}.`,
    health.failingLinks > 0 && `${are(health.failingLinks, 'link')} failing${some(failing, health.failingLinks)}.`,
    health.intent === 'BLOCKED' && 'The intent is blocked.',
  ].filter(Boolean);
}

/** Green needs both: nothing is wrong now, and no single death would split it. */
function showHealth({ overlay: { health }, intent, report, links, stale }) {
  if (stale) {
    byId('health').className = 'poor';
    setText('health', '⚠ Its health is not known, and what you see may be out of date.');
    return;
  }
  const sound = health.healthy && report?.cutNodeCount === 0;
  const failing = links.items.filter((link) => link.health === 'FAILING').map(({ source, target }) => `${source} – ${target}`);
  Object.assign(byId('health'), { hidden: false, className: sound ? 'good' : !health.healthy ? 'bad' : report ? 'poor' : '' });
  setText('health', [
    sound ? '✓ Healthy.' : !health.healthy ? '⚠' : report ? '⚠ No faults now, but it is fragile.' : 'No faults.',
    ...troublesOf(health, failing),
    intent?.state === 'BLOCKED' && intent.detail,
    health.connected && report && describeResilience(report),
  ].filter(Boolean).join(' '));
}

function describeResilience({ cutNodes, cutNodeCount, failuresSurvived, failuresExact }) {
  if (cutNodeCount > 0) {
    return `It has ${count(cutNodeCount, 'cut node')}, whose death would split it${some(cutNodes, cutNodeCount)}. The shape "resilient" fixes that.`;
  }
  const dead = failuresSurvived === 1 ? 'one node' : count(failuresSurvived, 'node');
  return failuresSurvived > 0 && `Its links survive the death of any ${dead}${failuresExact ? '' : ', and perhaps more'}.`;
}
