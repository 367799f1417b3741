// How to join, and how many have.

import { draw, make } from "../../../ui/page/scripts/dom.js";

const QUIET = 4; // squares of white around a QR code, which scanners need
const CHOSEN = "epiwidgets-board-address"; // in the tab's storage, so that a reload keeps it

export const chooseAddress = (address) => sessionStorage.setItem(CHOSEN, address);

// Each address of the server with its QR code, the likeliest first.
const waysIn = (invitation) => [invitation, ...invitation.others];
const chosenWay = (invitation) =>
  waysIn(invitation).find(({ address }) => address === sessionStorage.getItem(CHOSEN)) ??
  invitation;

function qr(rows) {
  const size = rows.length + 2 * QUIET;
  const square = (x, y) => `M${x + QUIET} ${y + QUIET}h1v1h-1z`;
  const d = rows
    .flatMap((row, y) => [...row].map((dark, x) => (+dark ? square(x, y) : "")))
    .join("");
  const label = { role: "img", "aria-label": "QR code that opens the course" };
  return draw(
    "svg",
    { class: "qr", viewBox: `0 0 ${size} ${size}`, ...label },
    draw("path", { d }),
  );
}

const typed = (address) => address.replace(/^http:\/\/|\/$/g, "");
const counted = (present) =>
  make("p", { class: "present" }, [
    make("b", {}, `${present}`),
    present === 1 ? " learner is in" : " learners are in",
  ]);

// The server cannot know for sure which of its networks the class is on.
function addressButtons(invitation) {
  if (!invitation.others.length) return [];
  const shown = chosenWay(invitation).address;
  const buttons = waysIn(invitation).map(({ address }) => {
    const { hostname } = new URL(address);
    return make("button", { value: address, "aria-pressed": address === shown }, hostname);
  });
  const lead = make("p", { id: "addresses-lead" }, "If nobody gets in, try another address:");
  const group = { class: "addresses", role: "group", "aria-labelledby": lead.id };
  return [make("div", group, [lead, ...buttons])];
}

export function invite({ invitation, present }) {
  const heading = make("h1", {}, "Join the class");
  if (!invitation) return heading;
  const { code } = invitation;
  const way = chosenWay(invitation);
  const line = (lead, text) => [make("p", {}, lead), make("p", { class: "copy" }, text)];
  const poster = make("div", { class: "invitation" }, [
    qr(way.qr),
    make("div", {}, [
      heading,
      ...line("Scan the square, or go to", typed(way.address)),
      ...(code ? line("and type the class code", code) : []),
      counted(present),
    ]),
  ]);
  return [poster, ...addressButtons(invitation)];
}

// For those who come late.
export function inviteInBrief({ invitation, present }) {
  if (!invitation) return "Join the class";
  const way = chosenWay(invitation);
  const lines = [typed(way.address), invitation.code].map((text) => make("p", {}, text));
  return [qr(way.qr), make("div", {}, [counted(present), ...lines])];
}
