// Shows the value of a control in each of its inputs.

export function fill(form, name, field) {
  for (const input of form.querySelectorAll(`[name="${CSS.escape(name)}"]`)) {
    if (input.type === "range") {
      input.value = field.position;
      input.setAttribute("aria-valuenow", input.value);
      input.setAttribute("aria-valuetext", field.spoken);
    } else if (input.type === "radio") input.checked = input.value === field.text;
    else if (input.type === "checkbox") input.checked = field.text === "on";
    else if (!input.dataset.typing) input.value = field.text;
  }
}
