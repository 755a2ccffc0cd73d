// Buffers for three.js, from the meshes and polylines of a model.

// They are relative to `origin`, because single precision makes a part far from zero jitter.
function attribute(values, origin) {
    const array = new Float32Array(values.length);
    for (let i = 0; i < values.length; i++) {
        array[i] = values[i] - origin[i % 3];
    }
    return new THREE.BufferAttribute(array, 3);
}

function geometryOf(points, origin) {
    return new THREE.BufferGeometry().setAttribute("position", attribute(points, origin));
}

function facesOf(model, ids, origin, colourFor) {
    const [points, normals, colours, corners, ends] = [[], [], [], [], []];
    let lacksNormals = false;
    for (const id of ids) {
        const mesh = model.meshes.get(id);
        const colour = colourFor(id);
        const first = points.length / 3;
        for (let i = 0; i < mesh.points.length; i++) {
            points.push(mesh.points[i]);
            normals.push(mesh.normals[i % mesh.normals.length]);
            colours.push(colour[i % 3]);
        }
        mesh.triangles.forEach(corner => corners.push(first + corner));
        ends.push(corners.length / 3);
        lacksNormals = lacksNormals || mesh.normals.length === 0;
    }
    const geometry = geometryOf(points, origin);
    geometry.setAttribute("normal", new THREE.Float32BufferAttribute(normals, 3));
    geometry.setAttribute("color", new THREE.Float32BufferAttribute(colours, 3));
    geometry.setIndex(new THREE.Uint32BufferAttribute(corners, 1));
    if (lacksNormals) {
        geometry.computeVertexNormals();
    }
    geometry.userData.faceAt = triangle => ids[ends.findIndex(end => triangle < end)];
    return geometry;
}

function linesOf(model, ids, origin) {
    const points = [];
    for (const line of Array.from(ids, id => model.polylines.get(id) || [])) {
        for (let i = 3; i < line.length; i += 3) {
            points.push(line[i - 3], line[i - 2], line[i - 1], line[i], line[i + 1], line[i + 2]);
        }
    }
    return geometryOf(points, origin);
}

export function coordinatesOf(model, id) {
    const mesh = model.meshes.get(id);
    return mesh ? mesh.points : model.polylines.get(id) || model.pointOf(id) || [];
}

// The faces with their edges, the edges, and the points among these ids.
export function buffersOf(model, ids, colourFor = () => [1, 1, 1]) {
    const all = Array.from(ids);
    const faces = all.filter(id => model.meshes.has(id));
    const edges = new Set(all.flatMap(id => [id, ...model.edgesOf(id)]));
    const some = [...all, ...edges].find(id => coordinatesOf(model, id).length > 0);
    const origin = some ? coordinatesOf(model, some).slice(0, 3) : [0, 0, 0];
    return {
        origin,
        faces: facesOf(model, faces, origin, colourFor),
        lines: linesOf(model, edges, origin),
        points: geometryOf(all.flatMap(id => model.pointOf(id) || []), origin),
    };
}

// A hairline is too thin to stand out, and WebGL draws no wider one. So each segment is a
// rectangle, which the vertex shader opens across the segment on the screen.
export function ribbonOf(lines) {
    const ends = lines.getAttribute("position").array;
    const [points, others, sides] = [[], [], []];
    for (let i = 0; i < ends.length; i += 6) {
        for (const [own, side] of [[0, 1], [0, -1], [3, 1], [3, 1], [3, -1], [0, 1]]) {
            points.push(...ends.subarray(i + own, i + own + 3));
            others.push(...ends.subarray(i + 3 - own, i + 6 - own));
            sides.push(side);
        }
    }
    return geometryOf(points, [0, 0, 0]).setAttribute("other", attribute(others, [0, 0, 0]))
        .setAttribute("side", new THREE.Float32BufferAttribute(sides, 1));
}

export function ribbonMaterial(colour, screen) {
    return new THREE.ShaderMaterial({
        uniforms: {colour: {value: new THREE.Color(colour)}, screen: {value: screen}},
        vertexShader: `
            attribute vec3 other;
            attribute float side;
            uniform vec2 screen;
            void main() {
                gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
                vec4 end = projectionMatrix * modelViewMatrix * vec4(other, 1.0);
                vec2 along = normalize((end.xy - gl_Position.xy) * screen + 1e-9);
                gl_Position.xy += vec2(-along.y, along.x) * side * 2.4 / screen;
            }`,
        fragmentShader: "uniform vec3 colour; void main() { gl_FragColor = vec4(colour, 1.0); }",
        side: THREE.DoubleSide, depthTest: false, transparent: true,
    });
}
