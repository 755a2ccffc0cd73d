// What the tree shows of a model. A row's children are made when it is opened.

import {featuresOf, tolerancesOf} from "./model.js";
import {counted, headline, point, humanize} from "./format.js";
import {child, children, text} from "./xml.js";

const NAMES = {SolidModel: "Solid", OpenShell: "Open shell", FaceMesh: "Face mesh",
    Axis1Placement: "Axis", Axis2Placement: "Coordinate system"};
const BRANCHES = new Set(["SolidModel", "Shell", "OpenShell", "Face", "Loop", "Edge", "Path"]);

export const titleOf = entity => `${NAMES[entity.localName] || entity.localName} ${entity.id}`;

export function geometryOf(model, entity) {
    const handle = child(entity, "FaceGeometry") || child(entity, "EdgeGeometry") ||
        child(entity, "PathGeometry") || child(entity, "VertexGeometry");
    return handle && model.resolve(handle.firstElementChild);
}

// The nearest entities below an element, through the handles and lists between.
function entitiesIn(model, element) {
    return children(element).flatMap(each => {
        if (/Geometry$|^Pcurve$/.test(each.localName)) {
            return [];
        }
        return each.id || each.hasAttribute("ref") ? [model.resolve(each)]
            : entitiesIn(model, each);
    });
}

function entityRow(model, element, instance) {
    const geometry = geometryOf(model, element);
    const form = geometry &&
        (geometry.localName === "Point" ? point(geometry) : humanize(geometry.localName));
    return {
        key: element, label: titleOf(element), element, instance,
        note: [form, text(element, "Name")].filter(each => each).join(" · "),
        children: BRANCHES.has(element.localName) && (() => Array.from(
            new Set(entitiesIn(model, element)), each => entityRow(model, each, instance))),
    };
}

function annotationRow(model, element, instance, above = []) {
    const [label, note] = headline(element);
    const members = children(child(element, "Members")).map(each => model.resolve(each))
        .filter(each => each && !above.includes(each));
    return {
        key: element, label, note, element, instance,
        children: members.length > 0 &&
            (() => members.map(each => annotationRow(model, each, instance, [...above, element]))),
    };
}

function groupRow(label, items, rowFor) {
    const row = {key: label, label, note: String(items.length), children: () => items.map(rowFor)};
    return items.length > 0 ? [row] : [];
}

function instanceRow(model, instance) {
    const {part, occurrence} = instance;
    const [name, use] = [text(part, "Name") || part.id, text(occurrence, "Name")];
    const shapes = entitiesIn(model, child(part, "ExplicitShapeRepresentation"))
        .concat(children(part, "FaceMesh").filter(each => each.id));
    const annotation = each => annotationRow(model, each, instance);
    const parts = instance.children.length;
    return {
        key: instance, label: name, element: part, instance,
        note: [use !== name && use, parts && counted(parts, "part")].filter(x => x).join(" · "),
        children: () => [
            ...groupRow("Shape", shapes, each => entityRow(model, each, instance)),
            ...groupRow("Features", featuresOf(part), annotation),
            ...groupRow("Tolerances", tolerancesOf(part), annotation),
            ...instance.children.map(each => instanceRow(model, each))],
    };
}

export function rowsOf(model) {
    const warningRow = element =>
        ({key: element, label: text(element, "Message"), element, instance: model.top});
    return [instanceRow(model, model.top),
        ...groupRow("Warnings", children(model.root, "Warning"), warningRow)];
}

// The keys of the rows that lead to an element.
export function pathTo(element, instance) {
    const uses = at => at ? [...uses(at.parent), at] : [];
    const holders = [];
    let at = element;
    for (; at.parentNode.localName !== "Part"; at = at.parentNode) {
        holders.unshift(...at.id ? [at] : []);
    }
    const groups = {ProceduralShapeRepresentation: "Features", Tolerances: "Tolerances"};
    return [...uses(instance), groups[at.localName] || "Shape", ...at.id ? [at] : holders];
}
