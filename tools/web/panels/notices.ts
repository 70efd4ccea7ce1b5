// Messages, in a place of their own below the device. Each has a topic, and goes when that is
// settled or has newer news. Good news also goes by itself.

import { byId, make, makeButton } from "../dom.js";
import type { WorkerTopic } from "../messages.js";

const MOST_NOTICES = 6;
const LIFETIME_MS = 10_000;

export type Topic = WorkerTopic | "file" | "source" | "places" | "serial" | "mode" | "server";

export interface Offer {
  text: string;
  act(): void;
}

export function withdraw(...topics: Topic[]): void {
  for (const topic of topics)
    for (const notice of document.querySelectorAll(`.notice[data-topic="${topic}"]`))
      notice.remove();
}

function post(topic: Topic, text: string, offer?: Offer): HTMLElement {
  const list = byId("notices", HTMLElement);
  const notice = make("div", "notice", make("p", "", text));
  notice.dataset.topic = topic;
  if (offer) notice.append(makeButton(offer.text, () => (notice.remove(), offer.act())));
  notice.append(makeButton("×", () => notice.remove(), "Dismiss"));
  // Each of the files of one drop may have something to say.
  if (topic !== "file") withdraw(topic);
  if (list.children.length >= MOST_NOTICES)
    (list.querySelector(".notice:not([role])") ?? list.firstElementChild)?.remove();
  return list.appendChild(notice);
}

export function tell(topic: Topic, text: string, offer?: Offer): void {
  const notice = post(topic, text, offer);
  const expire = () => {
    if (notice.matches(":hover, :focus-within")) setTimeout(expire, LIFETIME_MS);
    else notice.remove();
  };
  setTimeout(expire, offer ? 3 * LIFETIME_MS : LIFETIME_MS);
}

export function complain(topic: Topic, text: string, offer?: Offer): void {
  const notice = post(topic, text, offer);
  notice.role = "alert";
  // It is the only answer to a drop, which may have been anywhere on the page.
  if (topic === "file") notice.scrollIntoView({ block: "nearest" });
}
