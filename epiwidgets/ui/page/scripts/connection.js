const page = {};

// A page whose kernel has gone says so, since its sliders would look alive. JupyterLab has its own
// signs for that.
export function watch(kernel) {
  if (!kernel || page.watching || !document.body.dataset.voila) return;
  const notice = Object.assign(document.createElement("div"), { className: "ew-view ew-gone" });
  notice.setAttribute("role", "alert");
  notice.innerHTML = `<p>This page has lost its connection, perhaps after a long pause. Your answers
    are safe.</p><button data-action="answer">Reload</button>`;
  notice.lastChild.onclick = () => location.reload();
  let dead = false;
  let missed = 0;
  kernel.statusChanged.connect((_, status) => (dead ||= /dead|restarting/.test(status)));
  page.watching = setInterval(() => {
    missed = dead || kernel.connectionStatus !== "connected" ? missed + 1 : 0;
    document.body.classList.toggle("ew-lost", missed > 1);
    if (missed === 2) document.querySelector("main, body").append(notice);
    if (!missed) notice.remove();
  }, 1000);
}
