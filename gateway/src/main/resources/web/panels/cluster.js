// The servers of a cluster: a chip in the header, their loads, and the notice on an island.
import { byId, h, keyedList, setAttribute, setText, typed } from "../dom.js";
import { capitalised } from "../wording.js";
/** @import { ClusterMember } from "../server/contract.js" */
/** @import { Page } from "../state/page.js" */

/** @typedef {ClusterMember & {own: boolean, total: number}} Row */

/** @param {ClusterMember} member */
const isCutOff = ({ status }) => status === "lost" || status === "unreachable";

/** @param {Row} first */
function row({ address }) {
  const own = h("span", { class: "note" });
  const status = h("td");
  const share = h("meter", { "aria-label": "Share of the nodes" });
  const [nodes, rate, waiting] = [0, 1, 2].map(() => h("td", { class: "figure" }));
  const name = h("th", { scope: "row" }, address, " ", own);
  const element = h("tr", {}, name, status, h("td", {}, share), nodes, rate, waiting);
  return {
    element,
    /** @param {Row} member */
    update(member) {
      const { load } = member;
      setAttribute(element, "data-status", member.status);
      setText(own, member.own ? "this one" : "");
      setText(status, capitalised(member.status));
      share.value = (load?.nodes ?? 0) / Math.max(1, member.total);
      setText(nodes, String(load?.nodes ?? "–"));
      setText(rate, String(load?.rows_per_second ?? "–"));
      setText(waiting, String(load?.rows_in_flight ?? "–"));
    },
  };
}

/** @param {Page} page */
export function mountCluster(page) {
  const chip = byId("cluster");
  chip.onclick = byId("island-servers").onclick = () =>
    typed("servers", HTMLDialogElement).showModal();
  const showRows = keyedList(byId("server-list"), ({ address }) => address, row);

  return () => {
    // With no word from the server, nothing is known of the others either.
    const known = page.live.link === "up" ? page.live.cluster : undefined;
    const { members = [], island = false, self = "" } = known ?? {};
    const up = members.filter(({ status }) => status === "up").length;
    chip.hidden = members.length < 2 && !island;
    chip.classList.toggle("caution", island || up < members.length);
    setText(chip, `${island ? "Island · " : ""}${up} of ${members.length} servers up`);

    const total = members.reduce((sum, { load }) => sum + (load?.nodes ?? 0), 0);
    showRows(members.map((member) => ({ ...member, own: member.address === self, total })));

    const beyond = members.filter(isCutOff).length;
    byId("island").hidden = !island;
    setText(byId("island-title"), island ? "Island" : "");
    setText(
      byId("island-detail"),
      `Cut off from ${beyond} of ${members.length} servers. ` +
        "No position or SOS from their side can reach this screen.",
    );
  };
}
