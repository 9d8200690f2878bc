// The overlay's intent. It takes its shape and its limit from the form for a target.

import { call } from './api.js';
import { byId, confirmAction, count, millis, number, on, setText } from './dom.js';
import { chosenShape } from './planning.js';
import { choice, onChange, show, view } from './session.js';

let shownGrace;

export function setUpIntentPanel() {
  on('intent', 'submit', () => (view.intent ? changeGrace(view.intent) : setNew()));
  on('end-intent', 'click', async () => {
    await call('DELETE', ['overlays', choice.overlay, 'intent']);
    byId('set-intent').focus();
    await show();
  });
  on('shape', 'change', showButton);
  onChange(() => showIntent(view.intent));
}

async function setNew() {
  const target = chosenShape();
    const limits = { maxDegree: byId('max-degree').value };
  const body = { ...target, nearest: !byId('nearest').disabled };
  const first = await call('POST', ['overlays', choice.overlay, 'diff'], { body, query: { limit: 1, ...limits } })
    .then(describeChange, (error) => `It cannot start yet. ${error.message}`);
  const lasting = `From then on it rewires the overlay without asking, whenever members come and go, or a link has failed for ${byId('grace').value} s. Other plans cannot run until you end the intent.`;
  if (await confirmAction(`Keep ${choice.overlay} in the shape ${target.shape}?`, [first, lasting], 'Keep this shape')) await put(target, limits);
}

function describeChange({ total, missing, excess, latency }) {
  if (total === 0) return 'The overlay has this shape already, so no link changes now.';
  return `The supervisor will add ${count(missing, 'link')} and remove ${number(excess)} now.`
    + (latency ? ` The mean round trip goes from ${millis(latency.beforeMillis)} to ${millis(latency.afterMillis)}.` : '');
}

const changeGrace = ({ target, maxDegree, stepsPerSecond }) => put(target, { maxDegree, stepsPerSecond });

async function put(body, limits) {
  await call('PUT', ['overlays', choice.overlay, 'intent'], { body, query: { graceSeconds: byId('grace').value, ...limits } });
  await show({ plan: null });
}

function showButton() {
  setText('set-intent', view.intent ? 'Change the grace' : `Keep the shape ${byId('shape').value}…`);
}

function showIntent(intent) {
  setText('intent-state', intent ? `${intent.target.shape}: ${intent.state}` : 'none');
  setText('intent-detail', intent?.detail
    ?? 'An intent keeps the overlay in the shape chosen above while members come and go. Its plans run without asking.');
  showButton();
  byId('end-intent').hidden = !intent;
  if (intent && intent.graceSeconds !== shownGrace) byId('grace').value = intent.graceSeconds;
  shownGrace = intent?.graceSeconds;
}
