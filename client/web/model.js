// A Part document, indexed: its entities by id, its meshes, and where its parts are placed.

import {child, children, number, numbers, xyz} from "./xml.js";

const MOST_INSTANCES = 20000;
const DRAWN = new Set(["Face", "Edge", "Vertex", "Point"]);
const GEOMETRY = new Set(["FaceGeometry", "EdgeGeometry", "VertexGeometry", "Pcurve", "Polygon"]);

export function colourOf(element) {
    const colour = child(element, "Colour");
    return colour && ["Red", "Green", "Blue"].map(name => number(colour, name));
}

const vector = (element, path) => new THREE.Vector3(...xyz(child(element, path)));

function transformOf(occurrence) {
    const placement = child(occurrence, "Placement");
    const matrix = new THREE.Matrix4();
    if (placement) {
        const [z, x] = [vector(placement, "Axis"), vector(placement, "RefDirection")];
        return matrix.makeBasis(x, z.clone().cross(x), z)
            .setPosition(vector(placement, "Location"));
    }
    const map = child(occurrence, "Transformation");
    const axes = ["Axis1", "Axis2", "Axis3"].map(
        name => vector(map, name).multiplyScalar(number(map, "Scale")));
    return matrix.makeBasis(...axes).setPosition(vector(map, "LocalOrigin"));
}

export class Model {
    constructor(root) {
        this.root = root;
        this.entities = new Map([root, ...root.querySelectorAll("[id]")].map(at => [at.id, at]));
        this.meshes = new Map();
        this.polylines = new Map();
        for (const part of this.entities.values()) {
            for (const each of part.localName === "Part" ? children(part) : []) {
                this.notePiece(each);
            }
        }
        this.instances = [];
        this.isCutShort = false;
        this.top = this.place(root, null, null);
    }

    notePiece(element) {
        if (element.localName === "FaceMesh") {
            this.meshes.set(element.getAttribute("face") || element.id, {
                points: numbers(element, "Coordinates"),
                normals: numbers(element, "Normals"),
                triangles: numbers(element, "Triangles"),
            });
        } else if (element.localName === "EdgePolyline") {
            this.polylines.set(element.getAttribute("edge"), numbers(element, "Coordinates"));
        }
    }

    // An instance is one use of a part, in the whole model's coordinates.
    place(part, occurrence, parent) {
        const instance = {
            part, occurrence, parent, children: [],
            matrix: parent ? parent.matrix.clone().multiply(transformOf(occurrence))
                : new THREE.Matrix4(),
            override: parent && (parent.override || colourOf(occurrence)),
            colour: colourOf(part) || (parent && parent.colour),
        };
        this.instances.push(instance);
        for (const each of children(part, "Occurrence")) {
            this.isCutShort = this.instances.length >= MOST_INSTANCES;
            if (!this.isCutShort) {
                const used = this.resolve(child(each, "Part") || child(each, "PartRef"));
                instance.children.push(this.place(used, each, instance));
            }
        }
        return instance;
    }

    // The entity that a reference names. Any other element is returned as it is.
    resolve(element) {
        const id = element.localName === "EntityId" ? element.textContent
            : element.getAttribute("ref");
        return id ? this.entities.get(id) : element;
    }

    // The ids to highlight for an element: the topmost faces, edges or points within it.
    drawnIn(element, found = new Set(), seen = new Set()) {
        const entity = element && this.resolve(element);
        if (!entity || seen.has(entity) || GEOMETRY.has(entity.localName)) {
            return found;
        }
        seen.add(entity);
        if (DRAWN.has(entity.localName) || this.polylines.has(entity.id) ||
            this.meshes.has(entity.id)) {
            return found.add(entity.id);
        }
        const isFeature = entity.localName === "Feature" || entity.localName === "BaseShape";
        const inner = isFeature ? [child(entity, "Faces"), child(entity, "Members")]
            : children(entity);
        inner.forEach(each => this.drawnIn(each, found, seen));
        return found;
    }

    // The ids of everything that is drawn for a part.
    drawnOf(part) {
        const shown = each => each.getAttribute("supplemental") !== "true";
        const found = new Set();
        children(child(part, "ExplicitShapeRepresentation")).concat(children(part, "FaceMesh"))
            .filter(each => shown(each) && !each.hasAttribute("face"))
            .forEach(each => this.drawnIn(each, found));
        return found;
    }

    edgesOf(face) {
        return this.drawnIn(child(this.entities.get(face), "FaceBounds"));
    }

    pointOf(id) {
        const entity = this.entities.get(id);
        const name = entity && entity.localName;
        return name === "Point" ? xyz(entity)
            : name === "Vertex" ? xyz(child(entity, "VertexGeometry/Point")) : null;
    }

    // A face has its own colour, or else that of its shell or solid.
    colourOfFace(id) {
        for (let at = this.entities.get(id); at && at.localName !== "Part"; at = at.parentNode) {
            const colour = at.id && colourOf(at);
            if (colour) {
                return colour;
            }
        }
        return null;
    }

    // As they are placed: a part that is used twice counts twice.
    countFaces() {
        const facesOf = part => Array.from(this.drawnOf(part)).filter(id => this.meshes.has(id));
        const counts = new Map(Array.from(new Set(this.instances.map(each => each.part)),
            part => [part, facesOf(part).length]));
        return this.instances.reduce((sum, each) => sum + counts.get(each.part), 0);
    }

    instancesOf(partId) {
        return this.instances.filter(instance => instance.part.id === partId);
    }
}

export const featuresOf = part => children(child(part, "ProceduralShapeRepresentation"));
export const tolerancesOf = part => children(child(part, "Tolerances"));
export const below = instance => [instance, ...instance.children.flatMap(below)];
