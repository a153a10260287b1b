// A seeded workload that does the same to a disk and to a plain tree in memory.

import { createHash } from "node:crypto";
import { formatDisk, mountDisk } from "../../../../kernel/servers/disk/file-system.ts";
import { BLOCK_SIZE, MemoryStore } from "../../../../machine/devices/disk.ts";

/** Gives whole numbers below a limit. */
export function seeded(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
}

export const mount = (store) => mountDisk(store, () => {});

export function freshDisk(blocks) {
  const store = new MemoryStore(blocks);
  formatDisk(store);
  const destroyed = [];
  const volume = mountDisk(store, (id) => destroyed.push(id));
  return { store, volume, root: volume.root, destroyed };
}

export function copyOf(store) {
  const copy = new MemoryStore(store.blockCount);
  for (const [block, bytes] of store.blocks) copy.blocks.set(block, bytes);
  return copy;
}

export const digest = (bytes) => `${bytes.length}:${createHash("sha1").update(bytes).digest("hex").slice(0, 8)}`;

export const patterned = (length, salt) => Buffer.alloc(length, `${salt} is not zero;`);

/** All that can be seen of a disk, as text. */
export function describeDisk(volume) {
  const lines = [`tick ${volume.lastTick}`];
  const visit = (node, path) => {
    const data = node.kind === "file" ? digest(node.read(0, node.size)) : "directory";
    lines.push(`${path} ${node.links} ${data} ${digest(volume.attributesOf(node))}`);
    if (node.kind === "file") return;
    for (const { name } of node.entries()) visit(node.lookUp(name), `${path}/${name}`);
  };
  visit(volume.root, "");
  return lines.sort().join("\n");
}

const NONE = new Uint8Array();

function resized(bytes, size) {
  const result = new Uint8Array(size);
  result.set(bytes.subarray(0, size));
  return result;
}

export class Workload {
  root = { children: new Map(), attributes: NONE };
  tick = 0;
  held = [];
  /** Called after each change of the model that a power cut may expose. */
  changed = () => {};

  constructor(volume, seed) {
    this.volume = volume;
    this.random = seeded(seed);
  }

  places(model = this.root, path = [], parent = undefined) {
    const below = [...(model.children ?? [])].flatMap(([name, child]) => this.places(child, [...path, name], model));
    return [{ model, path, parent, name: path.at(-1) }, ...below];
  }

  describe() {
    const places = this.places();
    const lines = places.map(({ model, path }) => {
      const links = model.children
        ? 2 + [...model.children.values()].filter((child) => child.children).length
        : places.filter((other) => other.model === model).length;
      const data = model.children ? "directory" : digest(model.data);
      return `${["", ...path].join("/")} ${links} ${data} ${digest(model.attributes)}`;
    });
    return [`tick ${this.tick}`, ...lines].sort().join("\n");
  }

  nodeAt(path) {
    return path.reduce((node, name) => node.lookUp(name), this.volume.root);
  }

  pick(wanted) {
    const places = this.places().filter(wanted);
    const place = places[this.random(places.length)];
    return place && { ...place, node: this.nodeAt(place.path), directory: this.nodeAt(place.path.slice(0, -1)) };
  }

  step() {
    const { random } = this;
    const file = this.pick(({ model }) => model.data);
    const folder = this.pick(({ model }) => model.children);
    const any = this.pick(({ parent }) => parent);
    const name = `é${random(6)}`;
    const there = folder.model.children.get(name);
    const choice = random(14);
    if (choice < 3 && !there) {
      folder.node[choice ? "createFile" : "createDirectory"](name);
      folder.model.children.set(name, { attributes: NONE, ...(choice ? { data: NONE } : { children: new Map() }) });
    } else if (choice < 6 && file) this.write(file);
    else if (choice === 6 && file) {
      const size = random(16 * BLOCK_SIZE);
      file.node.truncate(size);
      file.model.data = resized(file.model.data, size);
    } else if (choice === 7 && file && !there) {
      folder.node.link(name, file.node);
      folder.model.children.set(name, file.model);
    } else if (choice === 8 && any && !any.model.children?.size) {
      any.directory.remove(any.name);
      any.parent.children.delete(any.name);
    } else if (choice === 9 && any) this.rename(any, folder, name);
    else if (choice === 10 && any) {
      any.model.attributes = patterned([0, 50, 5000, 14 * BLOCK_SIZE][random(4)], random(1000));
      this.volume.setAttributes(any.node, any.model.attributes);
    } else if (choice === 11) this.volume.lastTick = ++this.tick;
    else if (choice === 12 && any) {
      any.node.hold();
      this.held.push(any.node);
    } else if (this.held.length > 3) this.held.shift().release();
    this.changed();
  }

  write({ node, model }) {
    const offset = this.random(14 * BLOCK_SIZE);
    const bytes = patterned(1 + this.random(3 * BLOCK_SIZE), this.random(1000));
    node.write(offset, bytes);
    for (let done = 0; done < bytes.length; ) {
      done = Math.min(bytes.length, done + BLOCK_SIZE - ((offset + done) % BLOCK_SIZE));
      model.data = resized(model.data, Math.max(model.data.length, offset + done));
      model.data.set(bytes.subarray(0, done), offset);
      this.changed();
    }
  }

  rename(from, folder, name) {
    const there = folder.model.children.get(name);
    if (from.path.every((part, depth) => folder.path[depth] === part)) return;
    if (there && (there.children?.size || !there.children !== !from.model.children)) return;
    from.directory.rename(from.name, folder.node, name);
    if (there === from.model) return;
    from.parent.children.delete(from.name);
    folder.model.children.set(name, from.model);
  }
}
