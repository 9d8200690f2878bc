// Text from users and servers enters the page only as text nodes, so it is never markup.

export const byId = (id) => document.getElementById(id);

export const number = (value) => value.toLocaleString('en');

export const count = (value, thing) => `${number(value)} ${thing}${value === 1 ? '' : 's'}`;

export const millis = (value) => (Number.isFinite(value) ? `${value.toFixed(value < 10 ? 1 : 0)} ms` : '');

/** Says what will happen, and resolves to whether the user agrees. */
export function confirmAction(title, sentences, action) {
  setText('confirm-title', title);
  byId('confirm-text').replaceChildren(...sentences.filter(Boolean).map((sentence) => element('p', {}, sentence)));
  setText('confirm', action);
  const dialog = Object.assign(byId('confirm-dialog'), { returnValue: '' });
  dialog.showModal();
  return new Promise((resolve) => { dialog.addEventListener('close', () => resolve(dialog.returnValue === 'yes'), { once: true }); });
}

export function setText(id, text) {
  // Writing the same text again would make screen readers repeat it.
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

/** Children are elements or text. */
export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter(Boolean));
  return made;
}

/** The key says which button gets the focus back when its list is drawn again. */
export function button(key, text, action, properties = {}) {
  const made = element('button', { type: 'button', className: 'plain', onclick: guarded(action), ...properties }, text);
  made.dataset.key = key;
  return made;
}

const shownRows = new Map();

/** Draws a list only if its rows, which are plain data, have changed. */
export function fillRows(id, rows, draw) {
  const signature = JSON.stringify(rows);
  if (shownRows.get(id) === signature) return;
  shownRows.set(id, signature);
  const focusedKey = byId(id).contains(document.activeElement) ? document.activeElement.dataset.key : undefined;
  byId(id).replaceChildren(...rows.map(draw));
  [...byId(id).querySelectorAll('button')].find((made) => made.dataset.key === focusedKey)?.focus({ preventScroll: true });
}

export function fillList(id, texts, tag = 'li') {
  fillRows(id, texts, (text) => element(tag, tag === 'option' ? { value: text } : {}, text));
}

export function showError(error) {
  setText('error-text', error.message);
  byId('error').hidden = false;
}

/** Hides the error unless another has taken its place. */
export function withdrawError(error) {
  if (byId('error-text').textContent === error.message) byId('error').hidden = true;
}

/** Wraps a handler, so that whatever goes wrong in it is shown. */
export function guarded(handler) {
  return async (event) => {
    byId('error').hidden = true;
    try {
      await handler(event);
    } catch (error) {
      showError(error);
    }
  };
}

export function on(id, type, handler) {
  byId(id).addEventListener(type, (event) => {
    if (type === 'submit' || type === 'drop') event.preventDefault();
    guarded(handler)(event);
  });
}
