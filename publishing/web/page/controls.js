// Sliders, number fields and choices. Their stops and texts come ready-made from Python.
import { element } from "./dom.js";

let count = 0;

/** Returns the control's row, and a function that shows a value without reporting a change. */
export function makeControl(control, changed) {
  const id = `tbs-control-${count++}`;
  const label = element("label", { for: id }, control.label);
  const { input, extra, read, show } = KINDS[control.kind](control);
  Object.assign(input, { id, name: control.name });
  input.addEventListener("input", () => changed(read()));
  return { row: element("div", { class: `tbs-${control.kind}` }, label, ...extra, input), show };
}

const KINDS = {
  slider({ stops, texts }) {
    const input = element("input", { type: "range", min: 0, max: stops.length - 1, step: 1 });
    const text = element("span", { class: "tbs-value", "aria-hidden": true });
    const read = () => {
      text.textContent = texts[input.value];
      input.setAttribute("aria-valuetext", text.textContent);
      return stops[input.value];
    };
    const show = (value) => {
      input.value = stops.indexOf(value);
      read();
    };
    return { input, extra: [text], read, show };
  },
  field() {
    // Plain text, since a number input drops characters that it dislikes: "1,5" would become 15.
    return plain(element("input", { type: "text", inputmode: "decimal", maxlength: 40 }));
  },
  choice({ options }) {
    return plain(element("select", {}, ...options.map((option) => element("option", {}, option))));
  },
};

function plain(input) {
  return { input, extra: [], read: () => input.value, show: (value) => (input.value = value) };
}
