// Names and numbers as people read them.

import {children, text, xyz} from "./xml.js";

export const degrees = radians => radians * 180 / Math.PI;

export function decimal(value, digits = 7) {
    const rounded = Number(value.toPrecision(digits));
    return rounded !== 0 && Math.abs(rounded) < 1e-4 ? rounded.toExponential() : String(rounded);
}

const coordinate = value => String(Number(value.toFixed(5)));
export const point = element => `(${xyz(element).map(coordinate).join(", ")})`;
export const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

// "CylindricalSurface" and "round_hole" become "Cylindrical surface" and "Round hole".
export function humanize(name) {
    const words = name.replace(/^Pnt$/, "Point").replace(/([a-z]|^[UV])([A-Z])/g, "$1 $2")
        .replace(/_/g, " ").toLowerCase();
    return (words.charAt(0).toUpperCase() + words.slice(1)).replace("Bspline", "B-spline");
}

export const kindOf = element => humanize(element.getAttribute("kind") || element.localName);

const TEXTS = /Name$|Text$|Label|Notation|Description|Grade|Class|Form|Instructions/;

// A parameter or a measure, with its unit and its bounds.
export function valueOf(element) {
    const name = element.localName;
    const written = element.getAttribute("unit") || "";
    if (element.firstElementChild) {
        return point(element);
    }
    if (element.textContent.trim() === "" || isNaN(element.textContent) || TEXTS.test(name)) {
        return element.textContent;
    }
    if (name === "Value" || name === "Measure") { // of any quantity
        return `${element.getAttribute("written") || element.textContent} ${written.toLowerCase()}`;
    }
    const isAngle = /Angle|Angular|Rotation/.test(name) || /deg|rad/i.test(written);
    const unit = isAngle ? "°" : /Volume$/.test(name) ? " mm³" : /Area$/.test(name) ? " mm²"
        : /^Number|Count$|Degree$|Index$|^[UV][12]$|^ParameterValue$/.test(name) ? "" : " mm";
    const shown = value => decimal(isAngle ? degrees(Number(value)) : Number(value));
    const bounds = ["lowerBound", "upperBound"].filter(each => element.hasAttribute(each))
        .map(each => shown(element.getAttribute(each)).replace(/^(?=[\d.]*[1-9])/, "+"));
    return shown(element.textContent) + unit + (bounds.length ? ` (${bounds.join(" / ")})` : "");
}

// What a row says of a feature or a tolerance: its title, and a note.
export function headline(element) {
    const name = element.localName;
    if (name === "Feature" || name === "BaseShape") {
        const signs = {Diameter: "⌀", Radius: "R", Depth: "↧", Height: "↥",
            FirstOffset: element.getAttribute("kind") === "chamfer" && "C"};
        const sizes = children(element).filter(each => name === "Feature" && signs[each.localName])
            .map(each => signs[each.localName] + decimal(Number(each.textContent), 6));
        const title = (name === "BaseShape" ? "Stock: " : "") + kindOf(element);
        return [[title, ...sizes].join(" "), element.id];
    }
    if (name === "UnclaimedFaces") {
        return ["Not recognised", counted(children(element).length, "face")];
    }
    if (name === "Datum" || name === "DatumTarget") {
        return [`${humanize(name)} ${text(element, "Label")}`, element.id];
    }
    const measure = element.querySelector("[unit]");
    const unit = measure ? measure.getAttribute("unit").toLowerCase() : "";
    // A notation is in the file's own unit, and all else on the page in millimetres.
    const suffix = /^(millimet|mm$|deg|$)/.test(unit) ? "" : ` (${unit})`;
    const notation = text(element, "Notation") ? text(element, "Notation") + suffix
        : text(element, "Text") || (measure && valueOf(measure));
    const title = text(element, "Name") || kindOf(element);
    const kind = name === "GeometricTolerance" ? kindOf(element) : title;
    return notation ? [notation, `${kind} ${element.id}`] : [title, element.id];
}
