// Sends a chosen file, or pasted text, to the kernel.

const PIECE = 2 ** 20;

export function takeUploads({ form, send }) {
  const progress = form.querySelector("[data-slot=progress]");
  let latest;

  // In pieces, since a message above the websocket's limit would close it in silence.
  async function upload(blob, file) {
    const { size } = blob;
    latest = blob;
    for (let offset = 0; latest === blob; offset += PIECE) {
      const last = offset + PIECE >= size;
      const sent = `Sending… ${Math.round((100 * offset) / size)}%`;
      progress.textContent = last ? "Reading…" : sent;
      const piece = size > form.dataset.limit ? null : blob.slice(offset, offset + PIECE);
      const buffer = await piece?.arrayBuffer().catch(() => null);
      const patch = await send({ action: "upload", file, size, offset }, buffer ? [buffer] : []);
      if (last || patch.failed) break;
    }
    if (latest === blob) progress.textContent = "";
  }

  form.addEventListener("change", ({ target }) => {
    const file = target.files?.[0];
    if (file) upload(file, file.name).then(() => (target.value = ""));
  });
  form.querySelector("[data-action=paste]").onclick = () => {
    upload(new Blob([form.querySelector("textarea").value]), "Pasted text");
  };
}
