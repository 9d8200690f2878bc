// The overlay and the plan on show, kept up to date by polling.

import { get } from './api.js';
import { byId, fillList, number, setText, showError } from './dom.js';
import { showPlan } from './plan-panel.js';
import { loadScene } from './scene.js';

const BUSY_MILLIS = 200;
const IDLE_MILLIS = 2000;

export const session = { name: null, planId: null, scene: null };

let turn = 0;
let timer;
let sceneKey;
let shownApplied;

/** Shows an overlay, and a plan of it if there is one. An answer that a later call overtakes is dropped. */
export async function show(name, planId) {
  Object.assign(session, { name, planId });
  history.replaceState(null, '', `#${new URLSearchParams(planId ? { overlay: name, plan: planId } : { overlay: name })}`);
  const mine = ++turn;
  let busy = false;
  clearTimeout(timer);
  try {
    const overlay = await get(['overlays', name]);
    const plan = (planId ?? overlay.runningPlan) && await get(['plans', planId ?? overlay.runningPlan]);
    const agents = overlay.mode === 'AGENTS' ? (await get(['overlays', name, 'nodes'], { limit: 1000 })).items : [];
    const intent = overlay.health.intent && await get(['overlays', name, 'intent']);
    const drawn = plan && plan.length !== null && plan.state !== 'STALE' ? plan : null;
    const key = drawn?.id ?? `${name} ${overlay.revision}`;
    const scene = key === sceneKey ? session.scene : await loadScene(overlay, drawn);
    if (mine !== turn) return;
    session.planId = plan?.id ?? null;
    busy = ['PLANNING', 'RUNNING'].includes(plan?.state);
    showOverlay(overlay, agents, intent);
    showHealth(overlay.health, intent);
    showPlan(plan);
    await showScene(scene, key, drawn?.progress.applied ?? 0, agents.filter((node) => !node.reachable).map((node) => node.name));
  } finally {
    if (mine === turn) timer = setTimeout(() => show(name, session.planId).catch(showError), busy ? BUSY_MILLIS : IDLE_MILLIS);
  }
}

function showOverlay(overlay, agents, intent) {
  const kind = overlay.mode === 'AGENTS' ? 'live agents' : 'a rehearsal inside the supervisor';
  const links = overlay.directed ? 'directed links' : 'links';
  const kept = intent ? ` · intent ${intent.target.shape}: ${intent.state}` : '';
  setText('overlay-facts', `${number(overlay.nodeCount)} nodes · ${number(overlay.edgeCount)} ${links} · ${kind}${kept}`);
  fillList('overlay-notes', overlay.warnings);
  byId('agents').hidden = agents.length === 0;
  fillList('agent-list', agents.toSorted((one, other) => one.reachable - other.reachable)
    .map((node) => (node.reachable ? `✓ ${node.name} answers` : `✗ ${node.name} does not answer${node.address && ` at ${node.address}`}`)));
}

function showHealth(health, intent) {
  byId('health').hidden = health.healthy;
  setText('health', [
    !health.connected && 'The overlay is split. An invitation between its parts joins them.',
    health.silentCount > 0 && `Silent members: ${number(health.silentCount)}.`,
    intent?.state === 'BLOCKED' && `The intent is blocked. ${intent.detail}`,
  ].filter(Boolean).join(' '));
}

/** The stage follows the plan's progress, and otherwise stays where the user put it. */
async function showScene(scene, key, applied, unreachable) {
  const moved = key !== sceneKey || applied !== shownApplied;
  if (key !== sceneKey) {
    session.scene?.leave();
    scene.enter();
  }
  const redraw = moved || String(unreachable) !== String(scene.unreachable);
  [session.scene, sceneKey, shownApplied, scene.unreachable] = [scene, key, applied, unreachable];
  if (redraw) await scene.seek(moved ? applied : scene.position);
}
