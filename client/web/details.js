// The details panel, which describes the selection.

import {appendPaged, byId, facts, link, make, note} from "./dom.js";
import {featuresOf, tolerancesOf} from "./model.js";
import {geometryOf, titleOf} from "./rows.js";
import {decimal, headline, kindOf, point, humanize, valueOf} from "./format.js";
import {child, children, text, xyz} from "./xml.js";

const LISTS = /List$|Knots|Weights|Multiplicities|^Points$/;
const NOT_FACTS = new Set(["Faces", "Members", "AppliesTo", "From", "To", "SolidModel", "Body",
    "FurtherSolids", "Outline", "Colour", "RefDirection", "BlendedEdges", "Inertia", "Centroid",
    "BoundingBox", "SolidCount", "FaceCount", "Dir"]);
const TRANSPARENT = new Set(["Position", "Placement", "Properties", "Parameters"]);

// Every simple value below an element, under the names that lead to it.
function factsOf(element, prefix = "") {
    return children(element).flatMap(each => {
        const name = each.localName;
        const label = humanize(name).startsWith(prefix.replace(/s$/, "")) ? humanize(name)
            : `${prefix} ${humanize(name).toLowerCase()}`;
        if (NOT_FACTS.has(name) || LISTS.test(name) || /^ControlPoints/.test(name)) {
            return [];
        }
        if (name === "Parameter") {
            return [[text(each, "Name"), children(each).slice(1).map(valueOf).join(" ")]];
        }
        if (name === "DatumReference") {
            return [["Datum", children(each).map(use => use.getAttribute("label")).join("-")]];
        }
        if (each.hasAttribute("kind") || (each.firstElementChild && !child(each, "X"))) {
            const kind = each.hasAttribute("kind") ? [[label, kindOf(each).toLowerCase()]] : [];
            return [...kind, ...factsOf(each, TRANSPARENT.has(name) ? prefix : label)];
        }
        return [[label, valueOf(each)]];
    });
}

// The mass properties, with the service's warnings about them.
function measuresOf(part) {
    const properties = child(part, "Properties");
    const warnings = children(part, "Warning").map(
        each => make("p", {className: "notice"}, text(each, "Message")));
    return make("div", {}, properties ? massPropertiesOf(properties) : "There is no exact shape.",
        ...warnings);
}

function massPropertiesOf(properties) {
    const [low, high] = children(child(properties, "BoundingBox")).map(xyz);
    const size = low && `${high.map((end, i) => decimal(end - low[i], 6)).join(" × ")} mm`;
    return facts([["Volume", valueOf(child(properties, "Volume"))],
        ["Area", valueOf(child(properties, "Area"))], ["Size", size],
        ["Centroid", child(properties, "Centroid") && point(child(properties, "Centroid"))]]);
}

function describePart(part, view, actions) {
    const said = names => names.map(path => [humanize(path.split("/").pop()), text(part, path)]);
    const isRoot = part === view.model.root;
    return [make("h2", {}, text(part, "Name") || part.id),
        facts([["Id", part.id], ...said(["PartNumber", "Revision", "Description", "Material",
            "Source/Format", "Source/Schema", "Source/OriginatingSystem"]),
        ["File's unit", text(part, "Source/LengthUnit/UnitName").toLowerCase()]]),
        ...isRoot ? actions.forWhole(view.measured && measuresOf(view.measured)) : []];
}

function listOf(title, elements, select) {
    const entry = each => {
        const [label, remark] = headline(each);
        return link(() => select(each), label, " ", note(remark));
    };
    return elements.length === 0 ? []
        : [make("h3", {}, title), appendPaged(make("div"), elements, entry)];
}

function describeEntity(entity, instance, model, actions) {
    const geometry = geometryOf(model, entity);
    const isOnIt = holder => model.drawnIn(holder).has(entity.id);
    const select = each => actions.select(each, instance);
    const isPlaced = /^(Plane|Axis)/.test(entity.localName);
    const form = !geometry ? (isPlaced ? factsOf(entity).filter(([name]) => name !== "Name") : [])
        : geometry.localName === "Point" ? [["At", point(geometry)]]
            : [[entity.localName === "Face" ? "Surface" : "Curve", humanize(geometry.localName)],
            ...factsOf(geometry)];
    return [make("h2", {}, titleOf(entity)),
        facts([["Name", text(entity, "Name")], ["Part", text(instance.part, "Name")], ...form,
            ["At", child(entity, "X") && point(entity)]]),
        ...listOf("Features", featuresOf(instance.part).filter(isOnIt), select),
        ...listOf("Tolerances",
            tolerancesOf(instance.part).filter(each => isOnIt(child(each, "AppliesTo"))), select)];
}

function describeAnnotation(element, instance, view, actions) {
    const isFeature = element.parentNode.localName !== "Tolerances";
    const restored = isFeature && view.restored && view.restored.entities.get(element.id);
    const ids = isFeature ? Array.from(view.model.drawnIn(element))
        : children(child(element, "AppliesTo")).map(at => at.getAttribute("ref") || at.textContent);
    const isUndrawn = !isFeature && view.model.drawnIn(child(element, "AppliesTo")).size === 0;
    const more = ids.length > 12 ? ` and ${ids.length - 12} more` : "";
    return [make("h2", {}, headline(element)[0]),
        isFeature && element.id && make("p", {}, make("button",
            {id: "show-solid", onclick: () => actions.showSolid(element, instance)},
            "Show its solid")),
        facts([["Id", element.id], ["Kind", kindOf(element)],
            ["Origin", element.getAttribute("origin")], ...factsOf(restored || element),
            ["On", ids.slice(0, 12).join(" ") + more]]),
        isUndrawn && make("p", {className: "note"},
            ids.length > 0 ? "That is not drawn." : "The file ties it to no geometry.")];
}

export function describe(element, instance, view, actions) {
    const holder = element.parentNode.localName;
    let content;
    if (element.localName === "Part") {
        content = describePart(element, view, actions);
    } else if (element.localName === "Warning") {
        content = [make("h2", {}, humanize(text(element, "Code"))),
            make("p", {}, text(element, "Message")),
            facts([["Entity", text(element, "SourceEntity")], ["Line", text(element, "Line")],
                ["Times", text(element, "Count")]])];
    } else if (holder === "Tolerances" || holder === "ProceduralShapeRepresentation") {
        content = describeAnnotation(element, instance, view, actions);
    } else {
        content = describeEntity(element, instance, view.model, actions);
    }
    byId("details").replaceChildren(...content.filter(each => each));
}
