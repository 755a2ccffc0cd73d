// Reading the service's documents.

export function children(element, name) {
    const found = [];
    for (let at = element && element.firstElementChild; at; at = at.nextElementSibling) {
        if (!name || at.localName === name) {
            found.push(at);
        }
    }
    return found;
}

// The first element along a path such as "Source/Format", or null.
export function child(element, path) {
    let at = element;
    for (const name of path.split("/")) {
        at = at && at.firstElementChild;
        while (at && at.localName !== name) {
            at = at.nextElementSibling;
        }
    }
    return at || null;
}

export function text(element, path) {
    const found = child(element, path);
    return found ? found.textContent : "";
}

export const number = (element, path) => parseFloat(text(element, path));
export const xyz = element => ["X", "Y", "Z"].map(axis => number(element, axis));

export function numbers(element, path) {
    const list = text(element, path).trim();
    return list ? list.split(/\s+/).map(Number) : [];
}

// An element of a request; nothing for an empty value.
export function tag(name, value) {
    const escaped = Array.from(String(value), character => {
        const code = character.codePointAt(0);
        return code < 32 ? " " : "<>&".includes(character) ? `&#${code};` : character;
    });
    return value === "" ? "" : `<${name}>${escaped.join("")}</${name}>`;
}
