// Text from users and servers enters the page only as textContent, so it is never markup.

export const byId = (id) => document.getElementById(id);

export const number = (value) => value.toLocaleString('en');

export function setText(id, text) {
  // Writing the same text again would make screen readers repeat it.
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

export function fillList(id, texts, tag = 'li') {
  byId(id).replaceChildren(...texts.map((text) => {
    const item = document.createElement(tag);
    item.textContent = text;
    if (tag === 'option') item.value = text;
    return item;
  }));
}

export function showError(error) {
  setText('error-text', error.message);
  byId('error').hidden = false;
}

/** Runs a handler for an event, and shows whatever goes wrong in it. */
export function on(id, type, handler) {
  byId(id).addEventListener(type, async (event) => {
    if (type === 'submit' || type === 'drop') event.preventDefault();
    byId('error').hidden = true;
    try {
      await handler(event);
    } catch (error) {
      showError(error);
    }
  });
}
