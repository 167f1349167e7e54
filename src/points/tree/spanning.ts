// The minimum spanning tree of the points in a k-d tree, by the rounds of `assembly/points/tree/boruvka.ts`.

import { ANSWER_WORDS, neighborKernels } from "../../../build/neighbors";
import { Forest, OutsiderSearch, spanningKernels } from "../../../build/spanning";
import { ALL_POINTS, Tree } from "../../../build/tree";
import { NULL, type Ptr } from "../../wasm/pointer";
import type { Scratch } from "../../wasm/scratch";
import type { SpanningEdges } from "../results/spanning";
import { placeRadii } from "../space/radius";
import { pointTuning } from "../tuning";
import { boxLengthOf, positionsOf, sortCopies, type PointTree } from "./build";
import { findNearestOfChunk } from "./nearest";

/** The share of the time that goes into finding the neighbours, roughly. */
const LISTING_SHARE = 0.5;

/** Writes the edges in no order. There must be two points or more, and at least `minPoints`. */
export function spanInTree(scratch: Scratch, tree: PointTree, minPoints: number, edges: SpanningEdges): void {
  const { plantForest, offerNeighbors, withdrawUnsettled, searchOutsiders, joinComponents } = spanningKernels(scratch);
  const { rows } = tree.block;
  const k = Math.min(Math.max(minPoints - 1, pointTuning.minSpanningNeighbors), rows - 1);
  const forest = placeForest(scratch, tree, Math.min(k, pointTuning.maxSpanningNeighbors), minPoints > 1, edges);
  scratch.frame(() => listNeighbors(scratch, tree, k, minPoints, forest));
  plantForest(forest);
  // A search is done with its list of outsiders before the components are joined.
  const spare = scratch.u32.reserve(rows);
  const search = placeSearch(scratch, tree, forest, spare);
  // While the lists alone join many components, searches are put off, since fewer components need fewer of them.
  for (let count = rows, searches = false; count > 1;) {
    offerNeighbors(forest);
    if (searches) searchOutsiders(search);
    else withdrawUnsettled(forest);
    const left = joinComponents(forest, spare);
    searches ||= left > count * pointTuning.minUnsearchedShare;
    count = left;
    scratch.reportProgress(1 - ((1 - LISTING_SHARE) * Math.log(count)) / Math.log(rows));
  }
}

function placeForest(
  scratch: Scratch,
  tree: PointTree,
  listRoom: number,
  hasCores: boolean,
  edges: SpanningEdges,
): Ptr<"Forest"> {
  const { u8, u32, f64 } = scratch;
  const { rows } = tree.block;
  return scratch.place(Forest, {
    tree: tree.struct,
    cores: hasCores ? f64.reserve(rows) : NULL,
    components: u32.reserve(rows),
    floors: f64.reserve(rows),
    neighbors: u32.reserve(rows * listRoom),
    neighborWeights: f64.reserve(rows * listRoom),
    listLengths: u8.reserve(rows),
    listRoom,
    leastWeights: f64.reserve(rows),
    leastEnds: u32.reserve(2 * rows),
    nodeMinima: f64.reserve(tree.bytes / scratch.getField(Tree, tree.struct, "nodeBytes")),
    ...edges,
    count: rows,
  });
}

/** Finds the `k` nearest a page of points at a time, so that memory does not grow with `minPoints`. */
function listNeighbors(scratch: Scratch, tree: PointTree, k: number, minPoints: number, forest: Ptr<"Forest">): void {
  const { rows } = tree.block;
  sortCopies(scratch, tree);
  neighborKernels(scratch).markLeastRows(tree.struct);
  const positions = positionsOf(scratch, tree);
  const step = Math.ceil((scratch.threads > 1 ? pointTuning.jointPageEntries : pointTuning.pageEntries) / k);
  const page = scratch.u32.reserve(ANSWER_WORDS * k * Math.min(step, rows));
  const search = { queries: tree, targets: tree, radii: placeRadii(scratch, Infinity), scope: ALL_POINTS, k };
  for (let first = 0; first < rows; first += step) {
    const last = Math.min(first + step, rows);
    const chunks = scratch
      .split(last - first)
      .map((chunk) => ({ ...chunk, start: first + chunk.start, end: first + chunk.end }));
    // The search counts its answers from position 0, so they start that far before the page.
    const answers = scratch.u32.from(page, -ANSWER_WORDS * k * first);
    scratch.frame(() => scratch.parallelFor(findNearestOfChunk, { ...search, answers }, chunks));
    spanningKernels(scratch).keepNeighbors(forest, page, k, minPoints, positions, first, last);
    scratch.reportProgress((LISTING_SHARE * last) / rows);
  }
}

function placeSearch(
  scratch: Scratch,
  { block, depth }: PointTree,
  forest: Ptr<"Forest">,
  outsiders: Ptr<"u32">,
): Ptr<"OutsiderSearch"> {
  const { u32, f64 } = scratch;
  const groupRoom = Math.min(pointTuning.leafPoints, block.rows);
  return scratch.place(OutsiderSearch, {
    forest,
    groupRoom,
    waiting: u32.reserve(groupRoom),
    members: u32.reserve(groupRoom),
    near: u32.reserve(groupRoom),
    box: f64.reserve(boxLengthOf(block)),
    spareBox: f64.reserve(boxLengthOf(block)),
    memberBoxes: f64.reserve(groupRoom * boxLengthOf(block)),
    outsiders,
    pendingNodes: u32.reserve(depth + 1),
    pendingGaps: f64.reserve(depth + 1),
  });
}
