import { byId, fillList, number, setText } from './dom.js';

const ALLOWED_IN = {
  execute: ['READY', 'PAUSED'],
  pause: ['RUNNING'],
  cancel: ['PLANNING', 'READY', 'RUNNING', 'PAUSED'],
};

/** The API takes this rate for no throttle. */
export const UNTHROTTLED = 1e9;

let shownThrottle;

export function showPlan(plan) {
  byId('plan').hidden = !plan;
  if (!plan) return;
  const { applied, total } = plan.progress;
  setText('state', plan.state);
  const focused = document.activeElement;
  Object.entries(ALLOWED_IN).forEach(([id, states]) => { byId(id).disabled = !states.includes(plan.state); });
  byId('revert').disabled = applied === 0 || plan.state === 'RUNNING';
  // A button that has just been disabled must not strand the keyboard.
  if (focused.disabled) byId('plan').querySelector('button:enabled')?.focus();
  setText('execute', plan.state === 'PAUSED' ? 'Resume' : 'Execute');
  showThrottle(plan);
  byId('figures').hidden = total === null;
  fillList('plan-notes', [
    plan.failure?.detail,
    plan.waitingFor && `Step ${plan.waitingFor.step + 1} is waiting for ${plan.waitingFor.node}.`,
    plan.state === 'STALE' && 'The overlay has changed since this plan was made. Plan again.',
    plan.state === 'PAUSED' && applied === plan.barrier && 'Old and new links are both up. Resume takes the old ones away.',
    describeDeferred(plan.deferred),
    ...plan.warnings,
  ].filter(Boolean));
  if (total === null) {
    setText('progress-text', plan.state === 'PLANNING' ? `Planning: ${plan.phase?.toLowerCase() ?? 'queued'}…` : '');
  } else {
    setText('progress-text', `${number(applied)} of ${number(total)} steps applied`);
    Object.assign(byId('progress'), { max: total || 1, value: applied });
    showFigures(plan);
  }
}

function describeDeferred(deferred) {
  if (!deferred || deferred.missing + deferred.excess === 0) return null;
  return `Left for later: ${number(deferred.missing)} links to add, ${number(deferred.excess)} to remove.`;
}

/** Resume sends the field's rate, so the field takes over the plan's own whenever that changes. */
function showThrottle(plan) {
  const throttle = `${plan.id} ${plan.stepsPerSecond}`;
  if (throttle !== shownThrottle && plan.stepsPerSecond !== null) {
    byId('rate').value = plan.stepsPerSecond < UNTHROTTLED ? plan.stepsPerSecond : '';
  }
  shownThrottle = throttle;
}

function showFigures(plan) {
  setText('difference', `${number(plan.missing)} links to add, ${number(plan.excess)} to remove. In steps:`);
  for (const figure of ['length', 'paperLength', 'lowerBound']) {
    setText(figure, plan[figure] === null ? 'unknown' : number(plan[figure]));
    Object.assign(byId(`${figure}-bar`), { max: Math.max(1, plan.length, plan.paperLength), value: plan[figure] ?? 0 });
  }
  setText('demands', [
    `Peak degree ${number(plan.peakDegree)}`,
    `${number(plan.rounds)} rounds`,
    plan.optimal && 'optimal',
    plan.makeBeforeBreak && 'makes before it breaks',
  ].filter(Boolean).join(' · '));
}
