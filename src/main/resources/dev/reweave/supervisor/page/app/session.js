// What is on show, kept up to date by polling. Panels read it here, and are told when it changes.

import { find, get } from './api.js';
import { showError, withdrawError } from './dom.js';
import { fitsWhole, loadScene } from './scene.js';

const BUSY_MILLIS = 250;
const IDLE_MILLIS = 2000;
const MOST_MEMBERS = 10000;
const MOST_LINKS_LISTED = 200;
const MOST_LINKS = 10000;
const ROUND_TRIP_MILLIS = 30000;
const REPORT_RETRY_MILLIS = 15000;

/** Up to so many nodes, a node's links are fetched anew at each step of a running plan. */
const MOST_NODES_FOLLOWED = 5000;

/** A report on more nodes keeps the supervisor busy for too long to be asked for unbidden. */
const MOST_NODES_REPORTED = 100000;

/** What the user has chosen. */
export const choice = { overlay: null, plan: null, node: null, pathTo: null, plansListed: 10 };

/** What the supervisor last said of that. */
export const view = {
  overlay: null, plan: null, plans: null, members: new Map(), links: { items: [], total: 0 }, latency: null, intent: null,
  around: null, report: null, scene: null, stale: false,
};

const panels = [];
const kept = new Map();
let turn = 0;
let timer;
let pollingError;
let reportFailedAt = 0;

export const onChange = (panel) => panels.push(panel);

/** Ends the polling, until the next show. */
export function stop() {
  turn++;
  clearTimeout(timer);
  Object.assign(choice, { overlay: null, plan: null, node: null });
}

/** Changes the choice and shows it. An answer that a later call overtakes is dropped. */
export async function show(change = {}) {
  Object.assign(choice, change);
  const mine = ++turn;
  clearTimeout(timer);
  try {
    const fresh = await load();
    if (mine !== turn) return;
    Object.assign(view, fresh, { stale: false });
    Object.assign(choice, { plan: fresh.chosenPlan, node: fresh.around && choice.node });
    const bookmark = new URLSearchParams(['overlay', 'plan', 'node'].filter((key) => choice[key]).map((key) => [key, choice[key]]));
    if (location.hash !== `#${bookmark}`) history.replaceState(null, '', `#${bookmark}`);
    if (pollingError) withdrawError(pollingError);
    pollingError = null;
    loadReport(fresh.overlay);
    await showPanels();
  } finally {
    if (mine === turn) timer = setTimeout(poll, ['PLANNING', 'RUNNING'].includes(view.plan?.state) ? BUSY_MILLIS : IDLE_MILLIS);
  }
}

const showPanels = () => Promise.all(panels.map((panel) => panel()));

function poll() {
  if (document.hidden) {
    timer = setTimeout(poll, BUSY_MILLIS);
    return;
  }
  show().catch((error) => {
    pollingError = error;
    showError(error);
    // What comes back under the same name may be another overlay.
    kept.clear();
    Object.assign(view, { stale: true, report: null });
    return view.overlay && showPanels();
  });
}

/** It tells when the topology must be fetched again. A running plan changes the revision too often for that. */
const versionOf = ({ name, runningPlan, revision, nodeCount, edgeCount }) => `${name} ${runningPlan ?? [revision, nodeCount, edgeCount]}`;

const period = (length) => Math.floor(Date.now() / length);

async function load() {
  const { overlay: name, node, plansListed } = choice;
  const overlay = await get(['overlays', name]);
  const version = versionOf(overlay);
  const aroundKey = `${version} ${overlay.nodeCount <= MOST_NODES_FOLLOWED && overlay.revision} ${node}`;
  const [{ plan, chosenPlan }, plans, members, intent, around, links, latency] = await Promise.all([
    loadPlan(overlay),
    get(['overlays', name, 'plans'], { limit: plansListed }),
    overlay.mode === 'AGENTS'
      ? keep('members', `${name} ${overlay.health.silent} ${period(IDLE_MILLIS)}`, () => get(['overlays', name, 'nodes'], { limit: MOST_MEMBERS }))
      : { items: [] },
    overlay.health.intent && find(['overlays', name, 'intent']),
    node && keep('around', aroundKey, () => find(['overlays', name, 'neighbourhood'], { node, limit: MOST_LINKS_LISTED })),
    keep('links', `${version} ${period(overlay.mode === 'AGENTS' ? IDLE_MILLIS : ROUND_TRIP_MILLIS)}`,
      () => (overlay.nodeCount > MOST_NODES_REPORTED ? { items: [], total: overlay.edgeCount } : get(['overlays', name, 'links'], { limit: MOST_LINKS }))),
    overlay.nodeCount <= MOST_NODES_FOLLOWED && keep('latency', `${version} ${period(ROUND_TRIP_MILLIS)}`, () => get(['overlays', name, 'latency'])),
  ]);
  const drawn = plan && plan.length !== null && plan.state !== 'STALE' ? plan : null;
  const centre = around && !fitsWhole(overlay, drawn) ? node : null;
  const scene = await keep('scene', `${drawn?.id ?? version} ${centre}`, () => loadScene(overlay, drawn, centre));
  return {
    overlay, plan, chosenPlan, drawn, plans, intent, around, scene, links, latency,
    members: new Map(members.items.map((member) => [member.name, member])),
        report: view.report?.version === reportKeyOf(overlay) ? view.report : null,
  };
}

/** The chosen plan, or else the one that runs. If that stops short of its end, it stays as if chosen. */
async function loadPlan({ name, runningPlan }) {
  const watched = view.plan?.state === 'RUNNING' && !view.plan.byIntent ? view.plan.id : null;
  const id = choice.plan ?? runningPlan ?? watched;
  const plan = id && await find(['plans', id]);
  if (plan?.overlay !== name || (!choice.plan && !runningPlan && plan.state === 'COMPLETED')) return { plan: null, chosenPlan: null };
  return { plan, chosenPlan: choice.plan || !runningPlan ? id : null };
}

/** The report counts only the links that work. */
const reportKeyOf = (overlay) => `${versionOf(overlay)} ${overlay.health.failingLinks} ${overlay.health.silent}`;

/** The report may take seconds, so the rest does not wait for it, and can do without it. */
async function loadReport(overlay) {
  if (view.report || overlay.runningPlan || overlay.nodeCount > MOST_NODES_REPORTED || Date.now() < reportFailedAt + REPORT_RETRY_MILLIS) return;
    const version = reportKeyOf(overlay);
  const report = await keep('report', version, () => get(['overlays', overlay.name, 'resilience']))
    .catch(() => { reportFailedAt = Date.now(); });
  if (report && !view.report && reportKeyOf(view.overlay) === version) {
    view.report = { ...report, version };
    await showPanels();
  }
}

/** Loads something once for as long as its key stays the same. */
function keep(what, key, loadIt) {
  if (kept.get(what)?.key !== key) {
    const value = loadIt();
    kept.set(what, { key, value });
    value.catch(() => kept.delete(what));
  }
  return kept.get(what).value;
}
