// The set-up panel: the site is drawn here, with no GIS tool.
import { byId, h, setAttribute } from "../dom.js";
import { icon } from "../icons.js";
import { Draft } from "./draft.js";
import { inspector } from "./inspector.js";
import { originGroup } from "./origin.js";
import { pictureGroup } from "./picture.js";
import { Pointer } from "./pointer.js";
import { profileGroup } from "./profiles.js";
import { promptStrip } from "./prompt.js";
import { ruleGroup } from "./rules.js";
import { Saving } from "./saving.js";
import { Sketch } from "./sketch.js";
import { versionGroup } from "./versions.js";
/** @import { SiteMap } from "../map/map.js" */
/** @import { SignIn } from "../panels/sign-in.js" */
/** @import { Page } from "../state/page.js" */

const TOOLS = [
  ["select", "Select", "Move, rename or delete"],
  ["anchor", "Anchor", "A radio at a known place"],
  ["wall", "Wall", "Stops nodes and weakens signals"],
  ["door", "Door", "An opening in a wall"],
  ["room", "Room", "A named area for the roll call"],
  ["zone", "Zone", "An area that raises alerts"],
  ["obstacle", "Obstacle", "Where nodes cannot be"],
  ["rack", "Rack", "Shelves, with bays counted from the first corner"],
  ["stairs", "Stairs", "Where nodes may change floor"],
  ["floor", "Outline", "The area that nodes stay inside"],
];

/**
 * @param {Page} page
 * @param {SiteMap} map
 * @param {SignIn} signIn
 */
export function mountSetup(page, map, signIn) {
  const draft = new Draft(page, map.pictures);
  const sketch = new Sketch(page, draft);
  const pointer = new Pointer(map, draft, sketch);
  const saving = new Saving(page, draft, sketch);
  const showPrompt = promptStrip(map, sketch);
  const groups = [
    pictureGroup(page, map, draft, sketch),
    inspector(draft, sketch),
    ruleGroup(draft),
    profileGroup(page, draft),
    originGroup(map, draft),
    versionGroup(page, draft),
  ];
  const tools = TOOLS.map(([tool, words, title]) =>
    h("button", { "data-tool": tool, title, onclick: () => sketch.use(tool) }, icon(tool), words),
  );
  const [picture, ...rest] = groups.map((group) => group.element);
  const toolbox = h(
    "div",
    { class: "group" },
    h("h3", {}, "Draw"),
    h("div", { id: "tools" }, ...tools),
  );
  byId("setup-form").append(picture, toolbox, ...rest);
  byId("setup-sign-in").onclick = () => signIn.askForAdministrator();
  let { floor } = page;

  return () => {
    if (!saving.busy) draft.keepUp();
    const { status } = page.live;
    const allowed = status?.role === "admin" && page.siteTag !== undefined;
    const editing = page.mode === "setup" && allowed;
    pointer.enabled = editing && !saving.busy;
    page.unsaved = draft.dirty;
    byId("unsaved").hidden = !draft.dirty;
    byId("setup").inert = saving.busy;
    byId("setup-locked").hidden = !status || status.role === "admin";
    for (const id of ["setup-form", "setup-footer", "prompt"]) byId(id).hidden = !editing;
    map.element.classList.toggle("drawing", editing && sketch.tool !== "select");
    map.viewport.leaflet.doubleClickZoom[editing ? "disable" : "enable"]();
    if (!editing) return;
    const orphaned = ["scale", "align"].includes(sketch.tool) && !sketch.picture();
    if (floor !== page.floor || orphaned) sketch.use("select");
    floor = page.floor;
    for (const button of tools)
      setAttribute(button, "aria-pressed", button.dataset.tool === sketch.tool);
    groups.forEach((group) => group.update());
    saving.update();
    showPrompt();
  };
}
