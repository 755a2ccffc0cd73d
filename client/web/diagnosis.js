// The Diagnose panel: thresholds, and each check's count, histogram and findings.

import {appendPaged, byId, link, make, note} from "./dom.js";
import {counted, degrees, decimal, humanize} from "./format.js";
import {child, children, number, text} from "./xml.js";

// The user's thresholds by check, in the service's units. They stay for the next file.
const thresholds = new Map();

const isAngle = check => text(check, "Unit") === "rad";
const shown = (check, value) => isAngle(check) ? degrees(value) : value;
const unitOf = check =>
    isAngle(check) ? "°" : ` ${text(check, "Unit").replace("^2", "²").replace("mm2", "mm²")}`;

export function thresholdOptions() {
    return Array.from(thresholds,
        ([name, value]) => `<Threshold check="${name}" value="${value}"/>`).join("");
}

function thresholdField(check) {
    const name = check.getAttribute("name");
    const input = make("input", {type: "number", name, min: 0, step: "any",
        title: "Empty for the default",
        value: decimal(shown(check, number(check, "Threshold")))});
    input.oninput = () => input.value === "" ? thresholds.delete(name)
        : thresholds.set(name, input.valueAsNumber / shown(check, 1));
    return make("label", {className: "field"}, `Threshold, ${unitOf(check).trim()}`, input);
}

function histogramOf(check) {
    const bins = children(child(check, "Statistics/Histogram"));
    const countIn = bin => Number(bin.getAttribute("values"));
    const most = Math.max(...bins.map(countIn));
    return make("div", {className: "histogram"}, ...bins.flatMap(bin => {
        const [from, to] = ["from", "to"].map(
            end => decimal(shown(check, Number(bin.getAttribute(end))), 3));
        const bar = make("div",
            {className: bin.getAttribute("beyond") === "true" ? "bar beyond" : "bar"});
        bar.style.width = countIn(bin) > 0 ? `max(2px, ${100 * countIn(bin) / most}%)` : 0;
        return [make("span", {}, `${from} – ${to}`), bar, make("span", {}, String(countIn(bin)))];
    }));
}

function findingLink(check, finding, onselect) {
    const ids = children(finding, "EntityId").map(each => each.textContent);
    const button = link(() => {
        byId("checks").querySelectorAll("[aria-current]")
            .forEach(each => each.removeAttribute("aria-current"));
        button.setAttribute("aria-current", true);
        onselect(finding);
    }, `${ids.slice(0, 4).join(" ")}${ids.length > 4 ? " …" : ""} `,
    note(decimal(shown(check, number(finding, "Value")), 4) + unitOf(check)),
    text(finding, "Message") && make("div", {className: "note"}, text(finding, "Message")));
    return button;
}

function checkSection(check, open, onselect) {
    const name = check.getAttribute("name");
    const count = Number(check.getAttribute("count"));
    const unfinished = children(check, "Unfinished");
    const tone = count > 0 ? check.getAttribute("severity") : "note";
    return make("details", {id: `check-${name}`, open},
        make("summary", {}, `${humanize(name)} `,
            note(thresholds.has(name) && "your threshold "),
            note(unfinished.length > 0 && `${unfinished.length} not judged`),
            make("span", {className: `count ${tone}`}, String(count))),
        thresholdField(check), histogramOf(check),
        appendPaged(make("div"), children(check, "Finding"),
            finding => findingLink(check, finding, onselect)),
        appendPaged(make("div"), unfinished, each => make("p", {className: "note"},
            `${text(each, "EntityId")}: ${text(each, "Reason")}`)));
}

export const findingsOf = report => children(report, "Check").flatMap(
    check => children(check, "Finding"));

// Notices are red only while their check is open.
export function shownFindings(report) {
    return children(report, "Check")
        .filter(check => check.getAttribute("severity") === "error" ||
            byId(`check-${check.getAttribute("name")}`).open)
        .flatMap(check => children(check, "Finding"));
}

export function showDiagnosis(report, onselect) {
    const opened = new Set(Array.from(byId("checks").querySelectorAll("[open]"), at => at.id));
    const edited = document.activeElement.name;
    const rank = check => check.getAttribute("count") === "0" ? 2
        : Number(check.getAttribute("severity") !== "error");
    const checks = children(report, "Check").sort((a, b) => rank(a) - rank(b));
    const verdict = text(report, "Verdict");
    const warnings = children(report, "Warning");
    Object.assign(byId("verdict"), {className: verdict, textContent: humanize(verdict)});
    byId("download-report").hidden = !report;
    byId("checks").replaceChildren(
        ...checks.map((check, i) => checkSection(check, (i === 0 && rank(check) === 0) ||
            opened.has(`check-${check.getAttribute("name")}`), onselect)),
        ...warnings.length > 0 ? [make("h3", {}, counted(warnings.length, "warning"))] : [],
        ...warnings.map(each => make("p", {}, text(each, "Message"))),
        report ? "" : make("p", {className: "note"},
            "Runs every check. Open one to change its threshold, and run again."));
    if (edited && byId(`check-${edited}`)) {
        byId(`check-${edited}`).querySelector("input").focus();
    }
}
