import { describe } from './api.js';

/** Strings among the children become text nodes, so what users write is never read as HTML. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** A form with one button, and a field for each label. It shows why `submit` failed. */
export function form(
  action: string,
  fields: Record<string, HTMLInputElement | HTMLTextAreaElement>,
  submit: () => Promise<unknown>,
): HTMLFormElement {
  const labels = Object.entries(fields).map(([label, field]) => h('label', {}, label, field));
  const button = h('button', {}, action);
  const alert = h('p', { role: 'alert' });
  const element = h('form', {}, ...labels, alert, button);
  element.onsubmit = async (event) => {
    event.preventDefault();
    button.disabled = true;
    alert.textContent = await submit().then(() => '', describe);
    button.disabled = false;
  };
  return element;
}
