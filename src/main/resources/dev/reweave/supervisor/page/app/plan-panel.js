// The plan on show: its target, its changes, its figures and its buttons.

import { call, get } from './api.js';
import { byId, confirmAction, count, element, fillList, fillRows, millis, number, on, setText } from './dom.js';
import { plan as makePlan } from './planning.js';
import { onChange, show, view } from './session.js';

const ALLOWED_IN = {
  execute: ['READY', 'PAUSED'],
  pause: ['RUNNING'],
  cancel: ['PLANNING', 'READY', 'RUNNING', 'PAUSED'],
};
const CHANGES_OF_EACH_KIND = 100;

/** The API takes this rate for no throttle. */
const UNTHROTTLED = 1e9;

let shownThrottle;
let changesOf;

/** The report of the topology that a plan starts from, which is gone once the plan has run. */
const reportsBefore = new Map();

export const describeTarget = (plan) => `${plan.target?.summary ?? 'target not recorded'}${plan.byIntent ? ', by the intent' : ''}`;

export function setUpPlanPanel() {
  on('rate', 'input', () => { byId('rate').dataset.chosen = 'yes'; });
  for (const action of Object.keys(ALLOWED_IN)) {
    on(action, 'click', async () => {
      const { id } = view.plan;
      if (action === 'execute' && !await agreesToRun(view.plan)) return;
      await call('POST', ['plans', id, action], { query: action === 'execute' ? { stepsPerSecond: byId('rate').value || UNTHROTTLED } : {} });
      await show({ plan: id });
    });
  }
  on('revert', 'click', () => makePlan({ path: ['plans', view.plan.id, 'revert'], strategy: view.overlay.mode === 'AGENTS' ? 'live' : view.plan.strategy.toLowerCase() }));
  on('close-plan', 'click', () => {
    byId('overlay').focus();
    return show({ plan: null });
  });
  onChange(() => showPlan(view.plan));
}

/** A simulated plan harms nothing, and a paused plan was agreed to already. */
function agreesToRun(plan) {
  return view.overlay.mode !== 'AGENTS' || plan.state !== 'READY' || confirmAction(`Rewire ${plan.overlay}?`, [
    `The plan has ${describeDifference(plan)}, in ${count(plan.length, 'step')} on the real hosts.`,
    plan.makeBeforeBreak ? 'All new links come up before an old one goes.' : 'Some old links go before all new ones are up. The overlay stays connected.',
    ...plan.warnings,
  ], 'Execute');
}

function showOutlook(plan) {
  if (view.report && plan.baseRevision === view.overlay.revision) reportsBefore.set(plan.id, view.report);
  const both = (figure) => [reportsBefore.get(plan.id), plan.resilience].map((report) => (report ? figure(report) : '–'));
  fillRows('outlook-rows', [
    plan.latency && ['Mean round trip', millis(plan.latency.beforeMillis), millis(plan.latency.afterMillis)],
    ['Cut nodes', ...both((report) => number(report.cutNodeCount))],
    ['Deaths survived', ...both((report) => `${report.failuresSurvived}${report.failuresExact ? '' : '+'}`)],
  ].filter(Boolean), ([title, ...cells]) => element('tr', {}, element('th', { scope: 'row' }, title), ...cells.map((cell) => element('td', {}, cell))));
}

async function showPlan(plan) {
  byId('plan').hidden = !plan;
  if (!plan) return;
  const { applied, total } = plan.progress;
  setText('plan-title', `Plan: ${describeTarget(plan)}`);
  setText('state', plan.state);
  showButtons(plan);
  showThrottle(plan);
  byId('figures').hidden = total === null;
  fillList('plan-notes', [
    plan.failure?.detail,
    plan.waitingFor && `Step ${plan.waitingFor.step + 1} is waiting for ${plan.waitingFor.node}.`,
    plan.state === 'STALE' && 'The overlay has changed since this plan was made. Plan again.',
    plan.state === 'PAUSED' && applied === plan.barrier && 'Old and new links are both up. Resume takes the old ones away.',
    plan.deferred?.missing + plan.deferred?.excess > 0 && `Left for later: ${describeDifference(plan.deferred)}.`,
    ...plan.warnings,
  ].filter(Boolean));
  if (total === null) {
    setText('progress-text', plan.state === 'PLANNING' ? `Planning: ${plan.phase?.toLowerCase() ?? 'queued'}…` : '');
    return;
  }
  const barrier = plan.barrier === null ? '' : `, with the barrier after ${number(plan.barrier)}`;
  setText('progress-text', `${number(applied)} of ${count(total, 'step')} applied${barrier}`);
  Object.assign(byId('progress'), { max: total || 1, value: applied });
    showOutlook(plan);
showFigures(plan);
  await showChanges(plan);
}

function showButtons(plan) {
  const focused = document.activeElement;
  Object.entries(ALLOWED_IN).forEach(([id, states]) => { byId(id).disabled = !states.includes(plan.state); });
  byId('revert').disabled = plan.progress.applied === 0 || plan.state === 'RUNNING';
  byId('close-plan').disabled = plan.state === 'RUNNING';
  // A button that has just been disabled must not strand the keyboard, nor hand a key press to another.
  if (focused.disabled) byId('plan-title').focus();
  setText('execute', plan.state === 'PAUSED' ? 'Resume' : 'Execute');
}

const describeDifference = ({ missing, excess }) => `${count(missing, 'link')} to add, ${number(excess)} to remove`;

/** Resume sends the field's rate, so the field takes over the plan's own whenever that changes. */
function showThrottle(plan) {
  const throttle = `${plan.id} ${plan.stepsPerSecond}`;
  if (throttle !== shownThrottle && plan.stepsPerSecond !== null) {
    byId('rate').value = plan.stepsPerSecond < UNTHROTTLED ? plan.stepsPerSecond : '';
  }
  shownThrottle = throttle;
}

function showFigures(plan) {
  setText('difference', describeDifference(plan));
  for (const figure of ['length', 'paperLength', 'lowerBound']) {
    setText(figure, plan[figure] === null ? 'unknown' : number(plan[figure]));
    Object.assign(byId(`${figure}-bar`), { max: Math.max(1, plan.length, plan.paperLength), value: plan[figure] ?? 0 });
  }
  setText('demands', [
    plan.strategy.toLowerCase(),
    count(plan.rounds, 'round'),
    `peak degree ${number(plan.peakDegree)}`,
    plan.optimal && 'optimal',
    plan.makeBeforeBreak && 'makes before it breaks',
  ].filter(Boolean).join(' · '));
}

async function showChanges(plan) {
  if (changesOf === plan.id) return;
  const lists = await Promise.all([[0, plan.missing, '+'], [plan.missing, plan.excess, '−']].map(async ([offset, total, sign]) => {
    if (total === 0) return [];
    const { items } = await get(['plans', plan.id, 'changes'], { offset, limit: Math.min(total, CHANGES_OF_EACH_KIND) });
    const lines = items.map(({ source, target }) => `${sign} ${source} ${view.overlay.directed ? '→' : '–'} ${target}`);
    return items.length < total ? [...lines, `${sign} ${number(total - items.length)} more`] : lines;
  }));
  if (view.plan?.id !== plan.id) return;
  changesOf = plan.id;
  fillList('change-list', lists.flat());
  byId('changes').open = plan.missing + plan.excess <= 6;
}
