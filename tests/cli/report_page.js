// @ts-check
// Added to the end of a report: uses it as a person would, and writes down what is then shown.
'use strict';

/** @type {(selector: string) => any} */
const find = selector => document.querySelector(selector);
/** @type {string[]} */
const seen = [];
/** @type {(step: string) => void} */
const note = step => {
  const names = Array.from(document.querySelectorAll('tr.image button'), name => name.textContent);
  seen.push(`${step}: ${names.join(' | ')}`);
};
/** @type {(selector: string, value: string) => void} */
const enter = (selector, value) => {
  find(selector).value = value;
  find(selector).dispatchEvent(new Event('input', {bubbles: true}));
};
/** @type {(selector: string, step: string) => void} */
const tryOnce = (selector, step) => {
  find(selector).click();
  note(step);
  find(selector).click();
};

seen.push(`summary: ${Array.from(document.querySelectorAll('#summary button'), button => button.textContent)}`);
note('at first');
tryOnce('#together', 'apart');
tryOnce('[data-filter="unknown unreadable"]', 'unreadable');
tryOnce('#only-warnings', 'warnings');
tryOnce('#only-duplicates', 'duplicates');
enter('#search', 'SCRIPT');
note('search');
enter('#search', '');
find('#together').click();
find('th[data-key="input"] button').click();
find('th[data-key="input"] button').click();
note('backwards');
find('th[data-key="rank"] button').click();
note('worst first');
find('[data-filter="ok"]').click();
find('tr.image.ok').click();
window.onload = () => {
  seen.push(`pictures: ${Array.from(document.images, image => image.naturalWidth > 0 && image.width === image.naturalWidth)}`);
  document.body.textContent = `\n${seen.map(line => encodeURI(line).replaceAll('&', '%26')).join('\n')}\n`;
};
