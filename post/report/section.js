// The face that a plane lays bare in ten-node tetrahedra. `cut_face` in post/pictures/cutting.py does the same.

// `heights` are the nodes' over the plane. Returns (first node, second node, share of the second) for each corner.
export function sectionCorners(cells, heights, eighths, crossings) {
  const corners = [];
  for (let start = 0; start < cells.length; start += 10) {
    let below = 0;
    for (let node = 0; node < 10; node++) below += heights[cells[start + node]] < 0;
    if (below === 0 || below === 10) continue;
    for (const eighth of eighths) {
      const nodes = eighth.map((node) => cells[start + node]).sort((one, other) => heights[one] - heights[other]);
      const count = nodes.filter((node) => heights[node] < 0).length;
      for (const [needed, lower, upper] of crossings) {
        for (let side = 0; needed === count && side < 3; side++) {
          const first = nodes[lower[side]], second = nodes[upper[side]];
          corners.push([first, second, heights[first] / (heights[first] - heights[second])]);
        }
      }
    }
  }
  return corners;
}
