import { expect, test } from "vitest";
import { createMemory } from "../../src/wasm/kernels";
import { PAGE_BYTES } from "../../src/wasm/scratch";
import { Shelf } from "../../src/wasm/shelf";
import { expectRefusal } from "../support/assertions";

const MIB = 2 ** 20;

/** An object that takes `bytes` of the shelf, reads its value back from there, and counts how often it is copied in. */
function createOwner(shelf, value, bytes) {
  const copyIn = ({ u32 }) => {
    owner.copies++;
    const block = u32.reserve(bytes / 4);
    u32.set(block, 0, value);
    return block;
  };
  const owner = {
    copies: 0,
    read: (task = ({ u32 }, block) => u32.get(block, 0)) => shelf.use(owner, bytes, copyIn, task),
  };
  return owner;
}

test("all owners get one shelf", () => {
  expect(Shelf.open()).toBe(Shelf.open());
});

test("a copy is made once, and outlasts other owners' tasks, even those that fail", () => {
  const shelf = new Shelf(createMemory());
  const [first, second] = [7, 8].map((value) => createOwner(shelf, value, 64));
  expect(first.read()).toBe(7);
  const fail = ({ u8 }) => {
    u8.reserveFilled(MIB, 0xff);
    throw new Error("failed");
  };
  expect(() => second.read(fail)).toThrow("failed");
  expect([first.read(), second.read(), first.copies, second.copies]).toEqual([7, 8, 1, 1]);
});

test("owners that are used once do not make the shelf grow", () => {
  const memory = createMemory();
  const shelf = new Shelf(memory);
  for (let value = 0; value < 100; value++) expect(createOwner(shelf, value, 10 * MIB).read()).toBe(value);
  expect(memory.buffer.byteLength).toBeLessThan(200 * MIB);
});

test("the shelf grows until it holds the owners that keep coming back", () => {
  const shelf = new Shelf(createMemory());
  const owners = [0, 1, 2, 3, 4].map((value) => createOwner(shelf, value, 30 * MIB));
  const copiesAfterRound = () => {
    expect(owners.map((owner) => owner.read())).toEqual([0, 1, 2, 3, 4]);
    return owners.reduce((sum, { copies }) => sum + copies, 0);
  };
  const totals = Array.from({ length: 5 }, copiesAfterRound);
  expect(totals[1]).toBeGreaterThan(owners.length);
  expect(totals[4]).toBe(totals[3]);
});

test.each([1, 3])("a lasting owner beside new ones that live for %i frames leaves the memory flat", (lifetime) => {
  const memory = createMemory();
  const shelf = new Shelf(memory);
  const lasting = createOwner(shelf, 7, 50 * MIB);
  let recent = [];
  const bytesAfter = (frames) => {
    for (let frame = 0; frame < frames; frame++) {
      recent = [createOwner(shelf, frame, 3 * MIB), ...recent].slice(0, lifetime);
      expect([lasting.read(), recent.map((owner) => owner.read())[0]]).toEqual([7, frame]);
    }
    return memory.buffer.byteLength;
  };
  const early = bytesAfter(200);
  expect(bytesAfter(2000)).toBe(early);
  expect(early).toBeLessThan(140 * MIB);
  expect(lasting.copies).toBeLessThan(2200 / 10);
});

const createCappedShelf = (bytes) => new Shelf(new WebAssembly.Memory({ initial: 1, maximum: bytes / PAGE_BYTES }));

test("under a cap, other copies make way for a new one, and for a task", () => {
  const shelf = createCappedShelf(32 * MIB);
  const owners = [0, 1, 2, 3, 4].map((value) => createOwner(shelf, value, 10 * MIB));
  expect(owners.map((owner) => owner.read())).toEqual([0, 1, 2, 3, 4]);
  const hungry = ({ u8, u32 }, block) => (u8.reserveFilled(20 * MIB, 0xff), u32.get(block, 0));
  expect(owners[4].read(hungry)).toBe(4);
  expect(owners.map((owner) => owner.read())).toEqual([0, 1, 2, 3, 4]);
});

test("what does not fit on an empty shelf is refused, and tried there only once", () => {
  const shelf = createCappedShelf(32 * MIB);
  const [small, large] = [MIB, 40 * MIB].map((bytes) => createOwner(shelf, 7, bytes));
  expectRefusal(large.read, RangeError, "ERR_OUT_OF_MEMORY", /refused/);
  expect([large.copies, small.read()]).toEqual([1, 7]);
  expectRefusal(large.read, RangeError, "ERR_OUT_OF_MEMORY", /refused/);
  expect([large.copies, small.read()]).toEqual([3, 7]);
});
