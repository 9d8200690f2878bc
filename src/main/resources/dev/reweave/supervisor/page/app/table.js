// A table that sorts by any column and follows a search field.

import { button, byId, count, element, fillRows, setText } from './dom.js';

const MOST_SHOWN = 200;
const byText = new Intl.Collator('en', { numeric: true }).compare;

/**
 * A row has a text or a number for each column, and an urgency, by which rows are sorted at first. A column has a
 * key and a title, and may have a function that draws its cell.
 */
export class Table {
  rows = [];
  order = { key: null, sign: 1 };

  constructor(id, thing, columns) {
    Object.assign(this, { id, thing, columns });
    this.headers = columns.map(({ key, title }) => element('th', { scope: 'col' }, button(key, title, () => this.sortBy(key))));
    byId(id).replaceChildren(
      element('thead', {}, element('tr', {}, ...this.headers)),
      element('tbody', { id: `${id}-rows` }),
      element('caption', { id: `${id}-note`, className: 'quiet' }));
    byId(`${id}-search`).addEventListener('input', () => this.draw());
  }

  sortBy(key) {
    this.order = { key, sign: this.order.key === key ? -this.order.sign : 1 };
    this.columns.forEach((column, at) => {
      this.headers[at].ariaSort = column.key !== key ? null : this.order.sign > 0 ? 'ascending' : 'descending';
    });
    this.draw();
  }

  /** The total is larger than the rows where not all were fetched. */
  show(rows, total = rows.length) {
    Object.assign(this, { rows, total });
    this.draw();
  }

  draw() {
    const typed = byId(`${this.id}-search`).value.toLowerCase();
    const found = this.rows.filter((row) => this.columns.some(({ key }) => String(row[key] ?? '').toLowerCase().includes(typed)));
    const shown = found.sort((one, other) => this.compare(one, other)).slice(0, MOST_SHOWN);
    fillRows(`${this.id}-rows`, shown, (row) => element('tr', { className: row.urgency > 1 ? 'troubled' : '' },
      ...this.columns.map(({ key, draw }) => element('td', {}, draw ? draw(row) : String(row[key] ?? '')))));
    const unfetched = this.total > this.rows.length ? ` Only the first ${count(this.rows.length, this.thing)} can be searched.` : '';
    setText(`${this.id}-note`, shown.length < this.total ? `These are ${shown.length} of ${count(this.total, this.thing)}.${unfetched}` : '');
  }

  /** An empty cell comes last in either direction. */
  compare(one, other) {
    const { key, sign } = this.order;
    const first = this.columns[0].key;
    if (!key) return other.urgency - one.urgency || byText(one[first], other[first]);
    const [mine, theirs] = [one[key] ?? null, other[key] ?? null];
    if (mine === null || theirs === null) return (mine === null) - (theirs === null);
    return sign * (typeof mine === 'number' ? mine - theirs : byText(mine, theirs));
  }
}
